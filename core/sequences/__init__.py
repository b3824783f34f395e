"""What holds for any sequence or set: roots, correlation, verification, ANF and PMEPR."""
