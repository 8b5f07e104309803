"""Words as arrays of bits or of symbols."""
