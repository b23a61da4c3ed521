package dev.requestarena.service.csv;

import java.io.EOFException;
import java.io.IOException;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

import org.jspecify.annotations.Nullable;

/**
 * Decompresses gzip, and blames the file when that fails. For one thread; closing it
 * frees the decompressor's native memory.
 */
public final class Gunzip extends BulkInputStream {

	private static final int BUFFER_BYTES = 8 * 1024;

	private final Upload source;

	private @Nullable GZIPInputStream inflated;

	private boolean ended;

	public Gunzip(Upload source) {
		this.source = source;
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		if (this.ended) {
			return -1;
		}
		try {
			if (this.inflated == null) {
				this.inflated = new GZIPInputStream(this.source, BUFFER_BYTES);
			}
			int read = this.inflated.read(target, offset, length);
			this.ended = read < 0;
			return read;
		}
		catch (ZipException | EOFException ex) {
			throw new UnreadableException("the gzip data is damaged or cut short. Compress the file again, "
					+ "or leave out Content-Encoding if it is not compressed.");
		}
	}

	@Override
	public void close() throws IOException {
		if (this.inflated != null) {
			this.inflated.close();
		}
	}

}
