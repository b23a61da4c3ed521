package dev.requestarena.json.internal.meter;

/**
 * What a body will take of the heap.
 *
 * @param retainedBytes for as long as the bound value lives
 * @param passingBytes on top of that, while it is being bound
 */
public record HeapEstimate(long retainedBytes, long passingBytes) {

	public static final HeapEstimate NONE = new HeapEstimate(0, 0);

	public long peakBytes() {
		return this.retainedBytes + this.passingBytes;
	}

}
