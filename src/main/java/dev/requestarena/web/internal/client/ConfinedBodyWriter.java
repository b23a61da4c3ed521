package dev.requestarena.web.internal.client;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Map;
import java.util.Objects;

import org.jspecify.annotations.Nullable;

import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.StreamingHttpOutputMessage;
import org.springframework.http.converter.GenericHttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.http.converter.SmartHttpMessageConverter;

import dev.requestarena.web.internal.handover.RequestMemory;

/**
 * Stands before a client's converters in a request that has used its arena, and has the
 * usual one write the body. The JDK's client and Reactor Netty would run that on a thread
 * of their own, where confined memory cannot be read. So for those, such a value is
 * written at once, to a {@link SharedBody}.
 */
public final class ConfinedBodyWriter implements SmartHttpMessageConverter<Object> {

	/** Their classes are not public. A stand-in has the text of its target. */
	private static final List<String> WRITE_ELSEWHERE = List.of("org.springframework.http.client.JdkClientHttpRequest",
			"org.springframework.http.client.ReactorClientHttpRequest");

	private final List<HttpMessageConverter<?>> converters;

	private ConfinedBodyWriter(List<HttpMessageConverter<?>> converters) {
		this.converters = converters;
	}

	/** Puts one at the head of a client's converters. */
	public static void install(List<HttpMessageConverter<?>> converters) {
		converters.removeIf(ConfinedBodyWriter.class::isInstance);
		converters.addFirst(new ConfinedBodyWriter(converters));
	}

	@Override
	public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
		return RequestMemory.arenaInUse() != null && usual(type, valueClass, mediaType) != null;
	}

	private @Nullable HttpMessageConverter<?> usual(ResolvableType type, Class<?> valueClass,
			@Nullable MediaType mediaType) {
		return this.converters.stream().filter((each) -> switch (each) {
			case ConfinedBodyWriter _ -> false;
			case GenericHttpMessageConverter<?> generic -> generic.canWrite(type.getType(), valueClass, mediaType);
			case SmartHttpMessageConverter<?> smart -> smart.canWrite(type, valueClass, mediaType);
			default -> each.canWrite(valueClass, mediaType);
		}).findFirst().orElse(null);
	}

	@Override
	public void write(Object value, ResolvableType type, @Nullable MediaType mediaType, HttpOutputMessage message,
			@Nullable Map<String, Object> hints) throws IOException {
		if (!(message instanceof StreamingHttpOutputMessage request)
				|| WRITE_ELSEWHERE.stream().noneMatch(request.toString()::startsWith)
				|| !RequestMemory.isConfined(value)) {
			writeAsUsual(value, type, mediaType, message, hints);
			return;
		}
		SharedBody body = SharedBody.next(Objects.requireNonNull(RequestMemory.arenaInUse()));
		writeAsUsual(value, type, mediaType, new Message(request.getHeaders(), body), hints);
		request.setBody(body);
	}

	@SuppressWarnings("unchecked")
	private void writeAsUsual(Object value, ResolvableType type, @Nullable MediaType mediaType,
			HttpOutputMessage message, @Nullable Map<String, Object> hints) throws IOException {
		switch ((HttpMessageConverter<Object>) Objects.requireNonNull(usual(type, value.getClass(), mediaType))) {
			case GenericHttpMessageConverter<Object> generic ->
				generic.write(value, type.getType(), mediaType, message);
			case SmartHttpMessageConverter<Object> smart -> smart.write(value, type, mediaType, message, hints);
			case HttpMessageConverter<Object> plain -> plain.write(value, mediaType, message);
		}
	}

	@Override
	public List<MediaType> getSupportedMediaTypes() {
		return List.of();
	}

	@Override
	public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
		return false;
	}

	@Override
	public Object read(ResolvableType type, HttpInputMessage message, @Nullable Map<String, Object> hints) {
		throw new HttpMessageNotReadableException("This converter only writes", message);
	}

	private record Message(HttpHeaders headers, OutputStream body) implements HttpOutputMessage {

		@Override
		public HttpHeaders getHeaders() {
			return this.headers;
		}

		@Override
		public OutputStream getBody() {
			return this.body;
		}

	}

}
