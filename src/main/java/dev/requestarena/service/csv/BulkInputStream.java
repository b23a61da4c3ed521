package dev.requestarena.service.csv;

import java.io.IOException;
import java.io.InputStream;

/**
 * A stream that is written in terms of arrays, and reads a single byte as one of those.
 * For one thread.
 */
public abstract class BulkInputStream extends InputStream {

	@Override
	public final int read() throws IOException {
		byte[] one = new byte[1];
		return (readNBytes(one, 0, 1) == 1) ? one[0] & 0xFF : -1;
	}

	@Override
	public abstract int read(byte[] target, int offset, int length) throws IOException;

}
