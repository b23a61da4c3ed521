package dev.requestarena.service.csv;

import java.io.IOException;

/**
 * A file's text as valid UTF-8, whatever it was saved in.
 */
interface TextInput {

	/** A read needs this much room. */
	int MIN_ROOM = 16;

	/**
	 * Reads whole characters. All the text before a fault is returned first, so that the
	 * fault's line can be told.
	 * @return the number of bytes, or -1 at the end
	 */
	int read(byte[] target, int offset, int length) throws IOException;

}
