package dev.requestarena.web.internal.handler;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.Map;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * A view of a request that can be matched against mappings and leaves no trace. Its
 * attributes are its own, and its parameters come from the query alone, as the container
 * would consume a form's body to find them.
 */
final class ProbeRequest extends HttpServletRequestWrapper {

	private final Map<String, @Nullable Object> attributes = new HashMap<>();

	private @Nullable Map<String, String[]> parameters;

	ProbeRequest(HttpServletRequest request) {
		super(request);
	}

	@Override
	public @Nullable Object getAttribute(String name) {
		return this.attributes.containsKey(name) ? this.attributes.get(name) : super.getAttribute(name);
	}

	@Override
	public void setAttribute(String name, @Nullable Object value) {
		this.attributes.put(name, value);
	}

	@Override
	public void removeAttribute(String name) {
		this.attributes.put(name, null);
	}

	@Override
	public @Nullable String getParameter(String name) {
		String[] values = query().get(name);
		return (values != null) ? values[0] : null;
	}

	@Override
	public String @Nullable [] getParameterValues(String name) {
		return query().get(name);
	}

	@Override
	public Enumeration<String> getParameterNames() {
		return Collections.enumeration(query().keySet());
	}

	@Override
	public Map<String, String[]> getParameterMap() {
		return query();
	}

	private Map<String, String[]> query() {
		if (this.parameters == null) {
			Map<String, String[]> parsed = new HashMap<>();
			for (String pair : StringUtils.tokenizeToStringArray(getQueryString(), "&")) {
				String[] parts = pair.split("=", 2);
				String name = URLDecoder.decode(parts[0], StandardCharsets.UTF_8);
				String value = (parts.length > 1) ? URLDecoder.decode(parts[1], StandardCharsets.UTF_8) : "";
				parsed.put(name, StringUtils.addStringToArray(parsed.get(name), value));
			}
			this.parameters = parsed;
		}
		return this.parameters;
	}

}
