package dev.requestarena.service.csv;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CharsetEncoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;

/**
 * Turns text in a known encoding into UTF-8, and replaces nothing.
 */
final class CharsetInput extends BulkInputStream {

	private final Upload upload;

	private final CharsetDecoder decoder;

	private final CharsetEncoder encoder = StandardCharsets.UTF_8.newEncoder();

	private final ByteBuffer bytes;

	private final CharBuffer characters;

	private boolean ended;

	CharsetInput(Upload upload, Charset charset) {
		this.upload = upload;
		upload.charset = charset;
		this.decoder = charset.newDecoder();
		this.bytes = ByteBuffer.allocate(upload.limits.bufferBytes() / 4).flip();
		this.characters = CharBuffer.allocate(this.bytes.capacity()).flip();
	}

	@Override
	public int read(byte[] target, int offset, int length) throws IOException {
		ByteBuffer out = ByteBuffer.wrap(target, offset, length);
		while (true) {
			CoderResult encoded = this.encoder.encode(this.characters, out, false);
			if (out.position() > offset) {
				return out.position() - offset;
			}
			if (encoded.isError()) {
				throw invalid();
			}
			if (!decodeMore()) {
				return -1;
			}
		}
	}

	private boolean decodeMore() throws IOException {
		this.bytes.compact();
		int room = this.bytes.remaining();
		int read = this.ended ? 0 : this.upload.readNBytes(this.bytes.array(), this.bytes.position(), room);
		this.ended |= read < room;
		this.bytes.position(this.bytes.position() + read).flip();
		int before = this.characters.compact().position();
		CoderResult decoded = this.decoder.decode(this.bytes, this.characters, this.ended);
		boolean progressed = this.characters.flip().remaining() > before;
		if (!progressed && (decoded.isError() || (this.ended && before > 0))) {
			throw invalid();
		}
		return progressed || !this.ended;
	}

	private UnreadableException invalid() {
		return new UnreadableException("the text is not valid " + this.decoder.charset().name()
				+ ". Save the file again as UTF-8, or give its real encoding as the charset parameter.");
	}

}
