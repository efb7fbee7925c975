"""Policy on homogeneous integer cones. Nothing here knows a file or an `HRep`."""
