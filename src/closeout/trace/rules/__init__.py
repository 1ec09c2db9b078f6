"""The rules of `closeout check`. Each yields findings, and neither prints nor exits."""
