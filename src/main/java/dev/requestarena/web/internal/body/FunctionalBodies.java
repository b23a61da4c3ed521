package dev.requestarena.web.internal.body;

import java.io.IOException;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.GenericHttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;

import dev.requestarena.web.internal.arena.RequestArenas;
import dev.requestarena.web.internal.request.RequestLifecycle;

/**
 * Puts the {@link BodyAdmitter} before the converters of a router function, which knows
 * no advice. Thread-safe.
 */
public final class FunctionalBodies implements HandlerInterceptor {

	private final RequestArenas arenas;

	/** Made for the first request, which shows the converters that all have. */
	private volatile @Nullable BodyAdmitter admitter;

	public FunctionalBodies(RequestArenas arenas) {
		this.arenas = arenas;
	}

	@Override
	public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
		if (handler instanceof HandlerFunction
				&& request.getAttribute(RouterFunctions.REQUEST_ATTRIBUTE) instanceof ServerRequest routed) {
			RequestLifecycle lifecycle = RequestLifecycle.of(request);
			if (lifecycle != null) {
				List<HttpMessageConverter<?>> converters = new ArrayList<>(routed.messageConverters());
				converters.addFirst(new Admitting(admitterFor(routed), routed, lifecycle));
				request.setAttribute(RouterFunctions.REQUEST_ATTRIBUTE,
						ServerRequest.create(routed.servletRequest(), converters, routed.apiVersionStrategy()));
			}
		}
		return true;
	}

	private BodyAdmitter admitterFor(ServerRequest routed) {
		BodyAdmitter known = this.admitter;
		if (known == null) {
			known = new BodyAdmitter(() -> this.arenas, BodySupport.estimatesFor(routed.messageConverters()));
			this.admitter = known;
		}
		return known;
	}

	/**
	 * Reads what one of a request's own converters would, through that one. It writes
	 * nothing.
	 */
	private record Admitting(BodyAdmitter admitter, ServerRequest request,
			RequestLifecycle lifecycle) implements GenericHttpMessageConverter<Object> {

		@Override
		public boolean canRead(Type type, @Nullable Class<?> context, @Nullable MediaType mediaType) {
			return this.admitter.handles(type) && find(type, mediaType) != null;
		}

		private @Nullable HttpMessageConverter<?> find(Type type, @Nullable MediaType mediaType) {
			return BodySupport.readerOf(this.request.messageConverters(), type, mediaType);
		}

		@Override
		@SuppressWarnings("unchecked")
		public Object read(Type type, @Nullable Class<?> context, HttpInputMessage message) throws IOException {
			HttpMessageConverter<?> converter = Objects.requireNonNull(find(type, Objects
				.requireNonNullElse(message.getHeaders().getContentType(), MediaType.APPLICATION_OCTET_STREAM)));
			HttpInputMessage admitted = this.admitter.admit(message, type, converter.getClass(),
					this.request.servletRequest(), this.lifecycle);
			ResolvableType resolved = ResolvableType.forType(type);
			Object body = switch (converter) {
				case GenericHttpMessageConverter<?> generic -> generic.read(type, context, admitted);
				case SmartHttpMessageConverter<?> smart -> smart.read(resolved, admitted, null);
				default -> ((HttpMessageConverter<Object>) converter).read(resolved.toClass(), admitted);
			};
			this.lifecycle.arena.admission.bound();
			return body;
		}

		@Override
		public boolean canRead(Class<?> type, @Nullable MediaType mediaType) {
			return canRead(type, null, mediaType);
		}

		@Override
		public Object read(Class<?> type, HttpInputMessage message) throws IOException {
			return read(type, null, message);
		}

		@Override
		public List<MediaType> getSupportedMediaTypes() {
			return List.of();
		}

		@Override
		public boolean canWrite(Class<?> type, @Nullable MediaType mediaType) {
			return false;
		}

		@Override
		public boolean canWrite(@Nullable Type type, Class<?> valueClass, @Nullable MediaType mediaType) {
			return false;
		}

		@Override
		public void write(Object value, @Nullable MediaType mediaType, HttpOutputMessage message) {
			write(value, null, mediaType, message);
		}

		@Override
		public void write(Object value, @Nullable Type type, @Nullable MediaType mediaType, HttpOutputMessage message) {
			throw new UnsupportedOperationException("This converter only reads");
		}

	}

}
