"""The subcommands, in the order of the help text. Each is one `Command` beside its function."""

from . import components, cuts, failures, levels

COMMANDS = (*components.COMMANDS, *levels.COMMANDS, *failures.COMMANDS, *cuts.COMMANDS)
