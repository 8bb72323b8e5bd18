"""From the records of a mast, lidar or sonic to its turbulence and shear."""
