"""One module for each command, named after it and imported only when it runs.

Its docstring is its help, and the first line its summary. It defines

    configure(parser: ArgumentParser) -> None
    run(args: Namespace) -> int | None        the exit code; None is 0
    prepare(argv: list[str]) -> list[str]     optional: rewrites the words before parsing

or, to take its words unparsed, only `main(argv: list[str]) -> int`.
`polyconv.cli.shared` has the arguments, loading and writing that commands have in common.
"""
