// One line a command, in the order of the help. `Command NAME_command()` is defined in NAME.cpp.
COTAG_COMMAND(label)
COTAG_COMMAND(bootstrap)
COTAG_COMMAND(train)
COTAG_COMMAND(tag)
COTAG_COMMAND(eval)
COTAG_COMMAND(suggest)
COTAG_COMMAND(project)

COTAG_COMMAND(convert)
COTAG_COMMAND(check)

COTAG_COMMAND(info)
COTAG_COMMAND(plugins)
COTAG_COMMAND(report)
