package dev.requestarena.web;

import java.time.Duration;

import dev.requestarena.web.internal.tomcat.ConnectionValve;
import dev.requestarena.web.internal.tomcat.DrainLimits;

/**
 * Lets error replies reach clients that are still uploading to Tomcat, lets a cut reply
 * be aborted, and lets an arena last until the error page. Auto-configuration installs
 * its like, so this is for a server that is set up by hand. Thread-safe; it lives as long
 * as the server.
 */
public final class TomcatConnectionValve extends ConnectionValve {

	/**
	 * Creates the valve.
	 * @param maxBytes the most of a body to discard after an error reply
	 * @param timeout the longest to spend on that
	 */
	public TomcatConnectionValve(long maxBytes, Duration timeout) {
		super(new DrainLimits(maxBytes, timeout, false));
	}

}
