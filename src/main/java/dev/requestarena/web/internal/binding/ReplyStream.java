package dev.requestarena.web.internal.binding;

import java.io.IOException;
import java.nio.ByteBuffer;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import org.jspecify.annotations.Nullable;

/** The byte output of a response that is watched. */
final class ReplyStream extends ServletOutputStream {

	private final ServletOutputStream out;

	private final ReplyWatch watch;

	ReplyStream(ServletOutputStream out, ReplyWatch watch) {
		this.out = out;
		this.watch = watch;
	}

	@Override
	public void write(int value) throws IOException {
		this.watch.beforeWrite(1);
		this.out.write(value);
	}

	@Override
	public void write(byte[] bytes, int offset, int length) throws IOException {
		this.watch.beforeWrite(length);
		this.out.write(bytes, offset, length);
	}

	@Override
	public void write(ByteBuffer bytes) throws IOException {
		this.watch.beforeWrite(bytes.remaining());
		this.out.write(bytes);
	}

	@Override
	public void print(@Nullable String text) throws IOException {
		this.watch.beforeWrite((text != null) ? text.length() : 0);
		this.out.print(text);
	}

	@Override
	public void flush() throws IOException {
		this.watch.beforeWrite(0);
		this.out.flush();
	}

	@Override
	public void close() throws IOException {
		if (this.watch.mayClose()) {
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
