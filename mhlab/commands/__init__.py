"""The subcommands of `mhlab`. Each has `add_arguments(parser)` and `main(args)`."""
