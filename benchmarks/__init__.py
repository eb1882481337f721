"""Speed and memory, each beside a peer or a stated baseline. Run `python -m benchmarks [NAME ...]`."""
