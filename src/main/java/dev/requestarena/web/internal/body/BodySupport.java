package dev.requestarena.web.internal.body;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.converter.ByteArrayHttpMessageConverter;
import org.springframework.http.converter.GenericHttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.util.ClassUtils;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.web.internal.arena.RequestArenas;

/**
 * Adds the converters and the advice to Spring MVC, whoever configured that. Converters
 * of the application's own stay ahead.
 */
public final class BodySupport {

	static final boolean HAS_JACKSON = ClassUtils.isPresent("tools.jackson.databind.json.JsonMapper",
			BodySupport.class.getClassLoader());

	private BodySupport() {
	}

	/** Must precede the adapter's initialisation. */
	public static void install(RequestMappingHandlerAdapter adapter, Supplier<RequestArenas> arenas,
			List<ElementType<?>> given) {
		List<HttpMessageConverter<?>> converters = new ArrayList<>(adapter.getMessageConverters());
		if (converters.isEmpty()) {
			// The adapter would add its defaults only to an empty list.
			return;
		}
		int builtIn = IntStream.range(0, converters.size())
			.filter((i) -> converters.get(i) instanceof ByteArrayHttpMessageConverter)
			.findFirst()
			.orElse(0);
		converters.addAll(builtIn, List.of(new SegmentConverter(), new TextConverter()));
		BodyEstimates estimates = estimatesFor(converters);
		if (HAS_JACKSON) {
			JacksonBodies.install(converters, given);
		}
		adapter.setMessageConverters(converters);
		adapter.setRequestBodyAdvice(List.of(new WatchedBodies(), new BodyAdvice(new BodyAdmitter(arenas, estimates))));
	}

	/** Returns the converter that Spring would choose to read a type. */
	static @Nullable HttpMessageConverter<?> readerOf(List<HttpMessageConverter<?>> converters, Type type,
			@Nullable MediaType mediaType) {
		ResolvableType resolved = ResolvableType.forType(type);
		return converters.stream().filter((converter) -> switch (converter) {
			case GenericHttpMessageConverter<?> generic -> generic.canRead(type, resolved.toClass(), mediaType);
			case SmartHttpMessageConverter<?> smart -> smart.canRead(resolved, mediaType);
			default -> converter.canRead(resolved.toClass(), mediaType);
		}).findFirst().orElse(null);
	}

	static BodyEstimates estimatesFor(List<HttpMessageConverter<?>> converters) {
		return new BodyEstimates(HAS_JACKSON ? JacksonBodies.estimatorFor(converters) : null);
	}

}
