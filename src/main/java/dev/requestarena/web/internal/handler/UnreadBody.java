package dev.requestarena.web.internal.handler;

import java.io.InputStream;

import org.jspecify.annotations.Nullable;

/** A request whose body can be taken from the server ahead of whoever will read it. */
public interface UnreadBody {

	/**
	 * Returns what is still to come of the body, unless the server has it open as text.
	 */
	@Nullable InputStream fromServer();

}
