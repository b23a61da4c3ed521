package dev.requestarena.web.internal.binding;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.util.Collection;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.Part;
import org.jspecify.annotations.Nullable;

import dev.requestarena.web.internal.request.RequestLifecycle;

/** Notices when a request turns asynchronous, and when its body has been read. */
final class WatchedRequest extends HttpServletRequestWrapper {

	private final RequestLifecycle lifecycle;

	private @Nullable ServletInputStream body;

	private @Nullable BufferedReader text;

	WatchedRequest(HttpServletRequest request, RequestLifecycle lifecycle) {
		super(request);
		this.lifecycle = lifecycle;
	}

	@Override
	public AsyncContext startAsync() {
		return started(super.startAsync());
	}

	@Override
	public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
		return started(super.startAsync(request, response));
	}

	private AsyncContext started(AsyncContext context) {
		this.lifecycle.asyncStarted(context);
		return context;
	}

	@Override
	public ServletInputStream getInputStream() throws IOException {
		if (this.body == null) {
			this.body = new Body(super.getInputStream());
		}
		return this.body;
	}

	@Override
	public BufferedReader getReader() throws IOException {
		if (this.text == null) {
			this.text = new BufferedReader(new Text(super.getReader()));
		}
		return this.text;
	}

	@Override
	public Collection<Part> getParts() throws IOException, ServletException {
		Collection<Part> parts = super.getParts();
		bodyRead();
		return parts;
	}

	private void bodyRead() {
		this.lifecycle.arena.budget.bodyRead = true;
	}

	private final class Body extends ServletInputStream {

		private final ServletInputStream in;

		/** The bytes still to come, or -1 if that is not known. */
		private long unread = getContentLengthLong();

		Body(ServletInputStream in) {
			this.in = in;
		}

		@Override
		public int read() throws IOException {
			int value = this.in.read();
			noteEnd((value < 0) ? value : 1);
			return value;
		}

		@Override
		public int read(byte[] buffer, int offset, int length) throws IOException {
			return noteEnd(this.in.read(buffer, offset, length));
		}

		@Override
		public int read(ByteBuffer buffer) throws IOException {
			return noteEnd(this.in.read(buffer));
		}

		/** It counts where it can, as Tomcat makes garbage each time that it is asked. */
		private int noteEnd(int count) {
			if (this.unread > 0 && count > 0) {
				this.unread -= count;
			}
			if (count < 0 || this.unread == 0 || (this.unread < 0 && this.in.isFinished())) {
				bodyRead();
			}
			return count;
		}

		@Override
		public int available() throws IOException {
			return this.in.available();
		}

		@Override
		public boolean isFinished() {
			return this.in.isFinished();
		}

		@Override
		public boolean isReady() {
			return this.in.isReady();
		}

		@Override
		public void setReadListener(ReadListener listener) {
			this.in.setReadListener(listener);
		}

		@Override
		public void close() throws IOException {
			bodyRead();
			this.in.close();
		}

	}

	private final class Text extends FilterReader {

		Text(Reader in) {
			super(in);
		}

		@Override
		public int read(char[] buffer, int offset, int length) throws IOException {
			int count = super.read(buffer, offset, length);
			if (count < 0) {
				bodyRead();
			}
			return count;
		}

		@Override
		public void close() throws IOException {
			bodyRead();
			super.close();
		}

	}

}
