package dev.requestarena.web.internal.body;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractHttpMessageConverter;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.util.StreamUtils;

import dev.requestarena.container.PmrString;

/** Reads and writes any body as a {@link PmrString}, as Spring does a {@code String}. */
final class TextConverter extends AbstractHttpMessageConverter<PmrString> {

	private static final char BYTE_ORDER_MARK = 0xFEFF;

	private static final int PIECE = 4096;

	TextConverter() {
		super(MediaType.TEXT_PLAIN, MediaType.ALL);
		setDefaultCharset(StandardCharsets.UTF_8);
	}

	@Override
	protected boolean supports(Class<?> type) {
		return type == PmrString.class;
	}

	@Override
	protected PmrString readInternal(Class<? extends PmrString> type, HttpInputMessage message) throws IOException {
		PushbackInputStream in = new PushbackInputStream(message.getBody(), Integer.BYTES);
		byte[] start = in.readNBytes(Integer.BYTES);
		in.unread(start);
		Charset charset = Charsets.of(message.getHeaders(), start);
		Reader reader = new InputStreamReader(in, charset.newDecoder());
		PmrString text = new PmrString();
		try {
			char[] piece = new char[PIECE];
			boolean first = true;
			for (int count = reader.read(piece); count >= 0; count = reader.read(piece)) {
				int from = (first && piece[0] == BYTE_ORDER_MARK) ? 1 : 0;
				text.append(new String(piece, from, count - from));
				first = false;
			}
			return text;
		}
		catch (CharacterCodingException ex) {
			text.close();
			throw new HttpMessageNotReadableException(
					"The body is not " + charset + " text. Name its charset in Content-Type.", ex, message);
		}
	}

	@Override
	protected void writeInternal(PmrString text, HttpOutputMessage message) throws IOException {
		Writer writer = new OutputStreamWriter(StreamUtils.nonClosing(message.getBody()),
				Charsets.of(message.getHeaders(), new byte[0]));
		for (long start = 0; start < text.length(); start += PIECE) {
			writer.write(text.subSequence((int) start, (int) Math.min(start + PIECE, text.length())));
		}
		writer.close();
	}

}
