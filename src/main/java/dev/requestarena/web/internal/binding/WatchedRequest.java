package dev.requestarena.web.internal.binding;

import java.io.BufferedReader;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Enumeration;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.Part;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;

import dev.requestarena.web.internal.arena.HeapWatch;
import dev.requestarena.web.internal.budget.BodyProgress;
import dev.requestarena.web.internal.handler.HandlerPlan;
import dev.requestarena.web.internal.handler.UnreadBody;
import dev.requestarena.web.internal.request.ClientConnection;
import dev.requestarena.web.internal.request.RequestEndListener;
import dev.requestarena.web.internal.request.RequestLifecycle;

/** Notices when a request turns asynchronous, and counts its body against the cap. */
final class WatchedRequest extends HttpServletRequestWrapper implements UnreadBody {

	private final RequestLifecycle lifecycle;

	private final BodyProgress upload;

	private @Nullable BodyStream body;

	private @Nullable BufferedReader text;

	private boolean formChecked;

	/**
	 * Whether the library has opened the server's stream, after which the server has no
	 * reader.
	 */
	private boolean takenAhead;

	WatchedRequest(HttpServletRequest request, RequestLifecycle lifecycle) {
		super(request);
		this.lifecycle = lifecycle;
		this.upload = lifecycle.arena.admission.upload;
	}

	@Override
	public AsyncContext startAsync() {
		return watched(started(super.startAsync()));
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
	public AsyncContext getAsyncContext() {
		return watched(super.getAsyncContext());
	}

	/**
	 * The server's own request would be a way round the cap, and round what was received
	 * ahead.
	 */
	private AsyncContext watched(AsyncContext context) {
		return (isIntercepted() && context != null && context.hasOriginalRequestAndResponse())
				? new WatchedAsyncContext(context, this) : context;
	}

	private boolean isIntercepted() {
		return this.upload.isCapped() || this.lifecycle.arena.admission.receivedAhead() != null;
	}

	@Override
	public BodyStream getInputStream() throws IOException {
		if (this.body == null) {
			this.lifecycle.fitting.beforeReading();
			this.body = new BodyStream(super.getInputStream(), this.lifecycle.arena.admission, intake());
		}
		return this.body;
	}

	private HeapWatch.@Nullable Intake intake() {
		HeapWatch watch = this.lifecycle.arena.watch;
		return (watch != null)
				? watch.intake(this.upload.length(),
						StringUtils.startsWithIgnoreCase(getContentType(), MediaType.APPLICATION_FORM_URLENCODED_VALUE))
				: null;
	}

	@Override
	public @Nullable InputStream fromServer() {
		try {
			InputStream rest = getInputStream().fromServer();
			this.takenAhead = true;
			return rest;
		}
		catch (IOException | IllegalStateException ex) {
			return null;
		}
	}

	@Override
	@SuppressWarnings("JdkObsolete")
	public BufferedReader getReader() throws IOException {
		if (this.text == null) {
			this.lifecycle.fitting.beforeReading();
			// The container's reader gives no count of bytes.
			this.text = new BufferedReader((isIntercepted() || this.takenAhead)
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
		serverHasRead(this.upload.isCapped() ? parts.stream().mapToLong(Part::getSize).sum() : 0);
		HeapWatch watch = this.lifecycle.arena.watch;
		return (watch != null) ? parts.stream().map(watch::watched).collect(Collectors.toCollection(ArrayList::new))
				: parts;
	}

	@Override
	public @Nullable Part getPart(String name) throws IOException, ServletException {
		getParts();
		Part part = super.getPart(name);
		HeapWatch watch = this.lifecycle.arena.watch;
		return (watch != null && part != null) ? watch.watched(part) : part;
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
		if (getDispatcherType() == DispatcherType.REQUEST && HandlerPlan.isForm(this)) {
			this.lifecycle.fitting.beforeReading();
			if (this.upload.isCapped() && this.upload.length() < 0) {
				super.getParameterNames();
				this.upload.hasAtLeast(bytesReadByServer(0));
			}
			this.upload.check();
		}
		this.formChecked = true;
	}

	private void serverHasRead(long atLeast) {
		this.upload.hasAtLeast(bytesReadByServer(atLeast));
		this.upload.count(-1);
	}

	private long bytesReadByServer(long atLeast) {
		ClientConnection connection = ClientConnection.of(this);
		if (connection != null) {
			return connection.bodyBytesRead();
		}
		return (getAttribute(RequestEndListener.WATCHED) instanceof LongSupplier counted) ? counted.getAsLong()
				: atLeast;
	}

	/** It counts a character for a byte, which is enough to judge the client's pace. */
	private final class Text extends FilterReader {

		private final HeapWatch.@Nullable Intake intake = intake();

		Text(Reader in) {
			super(in);
		}

		@Override
		public int read(char[] buffer, int offset, int length) throws IOException {
			if (this.intake != null) {
				this.intake.reading();
			}
			WatchedRequest.this.upload.await();
			int count = super.read(buffer, offset, length);
			WatchedRequest.this.upload.count(count);
			if (this.intake != null) {
				this.intake.took(null, 0, count);
			}
			return count;
		}

		@Override
		public void close() throws IOException {
			WatchedRequest.this.upload.count(-1);
			super.close();
		}

	}

}
