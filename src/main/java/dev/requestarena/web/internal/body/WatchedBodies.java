package dev.requestarena.web.internal.body;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Type;

import dev.requestarena.web.internal.arena.HeapWatch;
import dev.requestarena.web.internal.arena.HeldArena;
import dev.requestarena.web.internal.arena.ThreadBinding;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;

/**
 * Puts the heap guard's checkpoint just before a converter, since a filter may have
 * cached or inflated the body after the server's stream was read.
 */
final class WatchedBodies extends RequestBodyAdviceAdapter {

	private static @Nullable HeapWatch watch() {
		HeldArena arena = ThreadBinding.current();
		return (arena != null) ? arena.watch : null;
	}

	@Override
	public boolean supports(MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
		return watch() != null;
	}

	@Override
	public HttpInputMessage beforeBodyRead(HttpInputMessage message, MethodParameter parameter, Type type,
			Class<? extends HttpMessageConverter<?>> converter) throws IOException {
		HeapWatch watch = watch();
		return (watch != null) ? new Watched(message.getHeaders(), watch.watched(message.getBody())) : message;
	}

	private record Watched(HttpHeaders getHeaders, InputStream getBody) implements HttpInputMessage {
	}

}
