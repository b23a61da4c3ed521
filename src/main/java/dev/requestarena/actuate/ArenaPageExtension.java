package dev.requestarena.actuate;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.MimeType;

/**
 * Serves the live page as the endpoint's {@code page} part, so that it has the endpoint's
 * port and protection. Any thread may call it, and it lives as long as the application.
 */
@EndpointWebExtension(endpoint = ArenaEndpoint.class)
public final class ArenaPageExtension {

	private static final MimeType HTML = new MimeType("text", "html", StandardCharsets.UTF_8);

	private final ArenaEndpoint endpoint;

	private final String page = assemble();

	/** Creates the extension. */
	public ArenaPageExtension(ArenaEndpoint endpoint) {
		this.endpoint = endpoint;
	}

	/** Returns the page, or else the endpoint's part of that name. */
	@ReadOperation
	public WebEndpointResponse<Object> part(@Selector String part) {
		if (part.equals("page")) {
			return new WebEndpointResponse<>(this.page, HTML);
		}
		Object report = this.endpoint.part(part);
		return (report != null) ? new WebEndpointResponse<>(report)
				: new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
	}

	/** Makes one document, whose content security policy names its script by hash. */
	private static String assemble() {
		String style = read("page.css");
		String script = read("chart.js") + read("guard.js") + read("page.js");
		return read("page.html").replace("@style-hash@", hash(style))
			.replace("@script-hash@", hash(script))
			.replace("@style@", style)
			.replace("@script@", script);
	}

	private static String read(String name) {
		try {
			// A browser hashes the text after it has turned CRLF into LF.
			return new ClassPathResource(name, ArenaPageExtension.class).getContentAsString(StandardCharsets.UTF_8)
				.replace("\r\n", "\n");
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	private static String hash(String text) {
		try {
			return "sha256-" + Base64.getEncoder()
				.encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException(ex);
		}
	}

}
