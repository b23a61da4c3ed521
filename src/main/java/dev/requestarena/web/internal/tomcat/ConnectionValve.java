package dev.requestarena.web.internal.tomcat;

import java.io.IOException;

import jakarta.servlet.ServletException;
import org.apache.catalina.Container;
import org.apache.catalina.Context;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.jspecify.annotations.Nullable;

import dev.requestarena.web.internal.request.RequestEndListener;
import dev.requestarena.web.internal.request.RequestLifecycle;

/**
 * Surrounds all that an application does with a request: its listeners, filters and error
 * pages. So it can end the arena after the error page, and discard an unread upload where
 * the application does not notice. Thread-safe; it lives as long as the server.
 */
public class ConnectionValve extends ValveBase {

	private final @Nullable UploadDrain drain;

	private volatile @Nullable Context application;

	/**
	 * Creates the valve.
	 * @param limits the bounds on discarding, or nothing to leave that to Tomcat
	 */
	public ConnectionValve(@Nullable DrainLimits limits) {
		super(true);
		this.drain = (limits != null) ? new UploadDrain(limits) : null;
	}

	/**
	 * Adds the valve outside an application's host, which is where error pages are run.
	 */
	public void install(Context application) {
		Container host = application.getParent();
		this.application = application;
		((host.getParent() != null) ? host.getParent() : host).getPipeline().addValve(this);
		application.addParameter(RequestEndListener.REPLACED, "true");
	}

	@Override
	public void invoke(Request request, Response response) throws IOException, ServletException {
		Context ours = this.application;
		if (ours != null && !ours.equals(request.getContext())) {
			getNext().invoke(request, response);
			return;
		}
		TomcatConnection connection = TomcatConnection.attachTo(request);
		try {
			getNext().invoke(request, response);
		}
		finally {
			RequestLifecycle lifecycle = connection.lifecycle();
			if (lifecycle != null) {
				lifecycle.serverIsDone();
			}
		}
		if (this.drain != null && response.getStatus() >= 400 && !request.isAsync() && !isWorkerReading(request)) {
			this.drain.finish(request, response);
		}
	}

	private static boolean isWorkerReading(Request request) {
		RequestLifecycle lifecycle = RequestLifecycle.of(request);
		return lifecycle != null && lifecycle.workerRunning;
	}

}
