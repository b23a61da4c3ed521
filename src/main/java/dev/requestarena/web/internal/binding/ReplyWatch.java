package dev.requestarena.web.internal.binding;

/**
 * Sees each write to a {@link ReplyStream} or a {@link ReplyWriter} before it is made.
 */
public interface ReplyWatch {

	/** Announces so many bytes or characters, which are 0 for a flush. */
	void beforeWrite(int length);

	boolean mayClose();

}
