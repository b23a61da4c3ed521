package dev.requestarena.web.internal.binding;

import java.io.IOException;
import java.nio.ByteBuffer;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import org.jspecify.annotations.Nullable;

/** The byte output of an {@link WatchedResponse}. */
final class ReplyStream extends ServletOutputStream {

	private final ServletOutputStream out;

	private final WatchedResponse response;

	ReplyStream(ServletOutputStream out, WatchedResponse response) {
		this.out = out;
		this.response = response;
	}

	@Override
	public void write(int value) throws IOException {
		this.response.reportUsage();
		this.out.write(value);
	}

	@Override
	public void write(byte[] bytes, int offset, int length) throws IOException {
		this.response.reportUsage();
		this.out.write(bytes, offset, length);
	}

	@Override
	public void write(ByteBuffer bytes) throws IOException {
		this.response.reportUsage();
		this.out.write(bytes);
	}

	@Override
	public void print(@Nullable String text) throws IOException {
		this.response.reportUsage();
		this.out.print(text);
	}

	@Override
	public void flush() throws IOException {
		this.response.reportUsage();
		this.out.flush();
	}

	@Override
	public void close() throws IOException {
		if (this.response.mayClose()) {
			this.out.close();
		}
	}

	@Override
	public boolean isReady() {
		return this.out.isReady();
	}

	@Override
	public void setWriteListener(WriteListener listener) {
		this.out.setWriteListener(listener);
	}

}
