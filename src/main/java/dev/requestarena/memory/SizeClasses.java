package dev.requestarena.memory;

/**
 * A ladder of sizes: equal steps at first, then a fixed number of steps to each doubling,
 * which bounds the share that rounding up wastes. A multiple of a power of two rounds up
 * to a multiple of the same, so rounding keeps alignment.
 *
 * @param unitShift the logarithm of the smallest size
 * @param stepShift the logarithm of the steps to a doubling
 */
record SizeClasses(int unitShift, int stepShift) {

	/** Returns the index of the smallest class that holds a size above zero. */
	int indexOf(long bytes) {
		long units = (bytes - 1) >>> this.unitShift;
		int doublings = Long.SIZE - Long.numberOfLeadingZeros(units >>> (this.stepShift + 1));
		return (doublings << this.stepShift) + (int) (units >>> doublings);
	}

	long sizeOf(int index) {
		int doublings = Math.max((index >>> this.stepShift) - 1, 0);
		return (index - (doublings << this.stepShift) + 1L) << (doublings + this.unitShift);
	}

}
