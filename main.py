"""Mechdesk's entry point: no arguments or a file opens the window, a subcommand runs without one."""

import sys


def main() -> int:
    """Run with the process's arguments, and return the exit status."""
    if getattr(sys, "frozen", False):  # a bundle is its own interpreter, and this may be a worker's start
        import multiprocessing

        multiprocessing.freeze_support()
    from core.command_line import opens_window, run_command

    arguments = sys.argv[1:]
    if not opens_window(arguments):
        return run_command(arguments)

    from gui.launch import launch

    return launch(arguments[0] if arguments else None)


if __name__ == "__main__":
    sys.exit(main())
