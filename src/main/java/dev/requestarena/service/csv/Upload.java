package dev.requestarena.service.csv;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * The bytes of an upload, counted against its limit. Bytes can be put back, and reading
 * leaves the stream beneath open. For one thread and one request.
 */
public final class Upload extends BulkInputStream {

	private final InputStream source;

	private final CsvLimits limits;

	private byte[] returned = new byte[0];

	private int returnedAt;

	private long count;

	public Upload(InputStream source, CsvLimits limits) {
		this.source = source;
		this.limits = limits;
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		if (this.returnedAt < this.returned.length) {
			int taken = Math.min(length, this.returned.length - this.returnedAt);
			System.arraycopy(this.returned, this.returnedAt, target, offset, taken);
			this.returnedAt += taken;
			return taken;
		}
		int read = this.source.read(target, offset, length);
		this.count += Math.max(read, 0);
		this.limits.checkUpload(this.count);
		return read;
	}

	byte[] peek(int length) throws IOException {
		byte[] head = readNBytes(length);
		unread(head, 0, head.length);
		return head;
	}

	void unread(byte[] bytes, int from, int to) {
		int waiting = this.returned.length - this.returnedAt;
		if (to - from <= this.returnedAt) {
			this.returnedAt -= to - from;
			System.arraycopy(bytes, from, this.returned, this.returnedAt, to - from);
			return;
		}
		byte[] joined = Arrays.copyOfRange(bytes, from, to + waiting);
		System.arraycopy(this.returned, this.returnedAt, joined, to - from, waiting);
		this.returned = joined;
		this.returnedAt = 0;
	}

}
