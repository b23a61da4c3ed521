package dev.requestarena.web.internal.handler;

/**
 * The heap that a handler declares.
 *
 * @param fixedBytes whatever the body
 * @param perBodyByte the part that grows with the body
 */
record HeapNeed(long fixedBytes, double perBodyByte) {

	static final HeapNeed NONE = new HeapNeed(0, 0);

	boolean isDeclared() {
		return this.fixedBytes > 0 || this.perBodyByte > 0;
	}

	long bytesFor(double bodyLength) {
		return (long) Math.ceil((double) this.fixedBytes + this.perBodyByte * bodyLength);
	}

	/** Returns the length of the longest body whose need is within a limit. */
	long longestBody(long limit) {
		return (this.perBodyByte > 0) ? (long) ((double) (limit - this.fixedBytes) / this.perBodyByte) : Long.MAX_VALUE;
	}

}
