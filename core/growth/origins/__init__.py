"""Where a Golay set comes from: steps undone, joins split, and the steps told forwards."""
