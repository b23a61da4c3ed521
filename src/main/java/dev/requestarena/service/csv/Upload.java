package dev.requestarena.service.csv;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * The bytes of an upload, counted against its limit. Bytes can be put back. Closing it
 * frees any decompressor, and leaves the request's stream open. For one thread and one
 * request.
 */
public final class Upload extends BulkInputStream {

	private final InputStream source;

	final CsvLimits limits;

	private byte[] returned = new byte[0];

	private int returnedAt;

	private long count;

	/** What the bytes are being decoded as. */
	Charset charset = StandardCharsets.UTF_8;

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

	/** Returns what the upload holds as gzip or zip, under the same limit. */
	public Upload unpacked(boolean zip) {
		return new Upload(new Unpacked(this, zip), this.limits);
	}

	@Override
	public void close() throws IOException {
		if (this.source instanceof Unpacked) {
			this.source.close();
		}
	}

	byte[] peek(int length) throws IOException {
		byte[] head = readNBytes(length);
		unread(head, 0, head.length);
		return head;
	}

	void unread(byte[] bytes, int from, int to) {
		int waiting = this.returned.length - this.returnedAt;
		byte[] joined = Arrays.copyOfRange(bytes, from, to + waiting);
		System.arraycopy(this.returned, this.returnedAt, joined, to - from, waiting);
		this.returned = joined;
		this.returnedAt = 0;
	}

}
