package dev.requestarena.web.internal.binding;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Enumeration;
import java.util.Map;
import java.util.Objects;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.Part;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;

import dev.requestarena.web.internal.budget.BodyLimits;
import dev.requestarena.web.internal.request.ClientConnection;
import dev.requestarena.web.internal.request.RequestLifecycle;

/** Notices when a request turns asynchronous, and counts its body against the cap. */
final class WatchedRequest extends HttpServletRequestWrapper {

	private final RequestLifecycle lifecycle;

	private @Nullable ServletInputStream body;

	private @Nullable BufferedReader text;

	private boolean formChecked;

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
			this.lifecycle.fitting.beforeReading();
			this.body = new Body(super.getInputStream());
		}
		return this.body;
	}

	@Override
	@SuppressWarnings("JdkObsolete")
	public BufferedReader getReader() throws IOException {
		if (this.text == null) {
			this.lifecycle.fitting.beforeReading();
			// The container's reader gives no count of bytes.
			this.text = new BufferedReader(isCapped()
					? new InputStreamReader(getInputStream(),
							Objects.requireNonNullElse(getCharacterEncoding(), "ISO-8859-1"))
					: new Text(super.getReader()));
		}
		return this.text;
	}

	@Override
	public Collection<Part> getParts() throws IOException, ServletException {
		this.lifecycle.fitting.beforeReading();
		Collection<Part> parts = super.getParts();
		bodyRead();
		containerHasRead(isCapped() ? parts.stream().mapToLong(Part::getSize).sum() : 0);
		return parts;
	}

	@Override
	public @Nullable String getParameter(String name) {
		checkForm();
		return super.getParameter(name);
	}

	@Override
	public String @Nullable [] getParameterValues(String name) {
		checkForm();
		return super.getParameterValues(name);
	}

	@Override
	public Enumeration<String> getParameterNames() {
		checkForm();
		return super.getParameterNames();
	}

	@Override
	public Map<String, String[]> getParameterMap() {
		checkForm();
		return super.getParameterMap();
	}

	/**
	 * The container reads a form for itself, the first time that a parameter is asked
	 * for.
	 */
	private void checkForm() {
		if (this.formChecked) {
			return;
		}
		this.formChecked = true;
		String type = getContentType();
		if (getDispatcherType() == DispatcherType.REQUEST
				&& (StringUtils.startsWithIgnoreCase(type, MediaType.APPLICATION_FORM_URLENCODED_VALUE)
						|| StringUtils.startsWithIgnoreCase(type, MediaType.MULTIPART_FORM_DATA_VALUE))) {
			this.lifecycle.fitting.beforeReading();
			if (isCapped()) {
				super.getParameterNames();
				containerHasRead(0);
			}
		}
	}

	/** Checks a body of unknown length that did not pass through this wrapper. */
	private void containerHasRead(long atLeast) {
		if (isCapped() && getContentLengthLong() < 0) {
			ClientConnection connection = ClientConnection.of(this);
			this.lifecycle.fitting.checkBody((connection != null) ? connection.bodyBytesRead() : atLeast);
		}
	}

	private boolean isCapped() {
		return this.lifecycle.arena.budget.maxBodyBytes != BodyLimits.NONE;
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
			if (count > 0) {
				RequestLifecycle request = WatchedRequest.this.lifecycle;
				long total = request.arena.budget.bodyBytes + count;
				request.arena.budget.bodyBytes = total;
				request.fitting.checkBody(total);
			}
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
