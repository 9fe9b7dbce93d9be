#include "nymble.hpp"

COTAG_EXPORT_TAGGER(cotag::nymble::Nymble)
