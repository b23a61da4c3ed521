package dev.requestarena.web.internal.body;

import java.util.List;

import org.springframework.http.converter.ByteArrayHttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverter;

import dev.requestarena.allocator.ElementType;

/** Lets an HTTP client read and write the types that a handler can. */
public final class ClientBodies {

	private ClientBodies() {
	}

	/** Adds the converters, behind those of the application's own. */
	public static void install(List<HttpMessageConverter<?>> converters, List<ElementType<?>> given) {
		if (converters.stream().anyMatch(SegmentConverter.class::isInstance)) {
			return;
		}
		int builtIn = converters.stream().map(ByteArrayHttpMessageConverter.class::isInstance).toList().indexOf(true);
		converters.addAll(Math.max(builtIn, 0), List.of(new SegmentConverter(), new TextConverter()));
		if (BodySupport.HAS_JACKSON) {
			JacksonBodies.install(converters, given);
		}
	}

}
