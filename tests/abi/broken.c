/* A library that cannot be used, in the way that a macro chooses. */
#define cotag_plugin_entry sound_entry
#include "../../examples/plugin-tagger/suffix.c"  // NOLINT(bugprone-suspicious-include)
#undef cotag_plugin_entry

#include <stdio.h>

#ifdef TRIPWIRE
__attribute__((constructor)) static void trip(void) { fclose(fopen(TRIPWIRE, "w")); }
#endif

#ifndef NO_ENTRY
const cotag_plugin* cotag_plugin_entry(void) {
  static cotag_tagger_table functions;
  static cotag_descriptor described;
  static const cotag_descriptor* const all[] = {&described};
  static cotag_plugin plugin = {sizeof plugin, COTAG_PLUGIN_ABI, 1, all};
  functions = table;
  described = descriptor;
  described.table = &functions;
  described.name = "broken";
#ifdef DAMAGE
  DAMAGE;
#endif
  return &plugin;
}
#endif
