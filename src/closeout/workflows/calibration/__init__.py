"""What `closeout calibrate` takes from its options, and the files that it writes."""
