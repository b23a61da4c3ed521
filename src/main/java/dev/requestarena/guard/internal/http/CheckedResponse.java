package dev.requestarena.guard.internal.http;

import java.util.function.IntConsumer;

import dev.requestarena.guard.internal.core.Checkpoints;
import dev.requestarena.web.internal.binding.ReplyWatch;
import jakarta.servlet.http.HttpServletResponse;

/** A handler's response, with a checkpoint before a filter can keep what is written. */
final class CheckedResponse extends ReplyWatch {

	private final IntConsumer checkpoint;

	CheckedResponse(HttpServletResponse response, IntConsumer checkpoint) {
		super(response);
		this.checkpoint = checkpoint;
	}

	@Override
	public void beforeWrite(int length) {
		this.checkpoint.accept(length);
	}

	@Override
	public boolean mayClose() {
		return !Checkpoints.hasThrown();
	}

}
