package dev.requestarena.service.http;

import java.io.IOException;
import java.io.Writer;

import jakarta.servlet.http.HttpServletResponse;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/**
 * Answers a request that Tomcat cannot parse with a problem, in place of its HTML page.
 */
final class BadRequestValve extends ErrorReportValve {

	private static final String PROBLEM = """
			{"type":"about:blank","title":"Bad Request","status":400,"detail":"The request line or a header is malformed or too long. \
			A URL must have spaces and characters beyond ASCII percent-encoded, as curl --url-query 'name=value' does."}
			""";

	@Override
	protected void report(Request request, Response response, @Nullable Throwable failure) {
		if (response.getStatus() != HttpServletResponse.SC_BAD_REQUEST || response.getContentWritten() > 0
				|| !response.setErrorReported()) {
			return;
		}
		try {
			response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
			Writer writer = response.getReporter();
			if (writer != null) {
				writer.write(PROBLEM);
				response.finishResponse();
			}
		}
		catch (IOException ex) {
			LogFactory.getLog(BadRequestValve.class).debug("The client left before its refusal was sent", ex);
		}
	}

}
