"""Where work runs: compiled kernels, threads, a queue of jobs, and Dask."""
