package dev.requestarena.web.internal.body;

import java.lang.reflect.Type;
import java.util.List;
import java.util.Objects;
import java.util.Set;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import dev.requestarena.web.internal.handler.BodyTypes;

/**
 * Says at start-up which handlers have a body in the arena that cannot be bound. The
 * application starts all the same, as its other routes work.
 */
public final class HandlerBodies {

	private static final Log logger = LogFactory.getLog(HandlerBodies.class);

	/** By name, as that class needs Jackson 2. */
	private static final String JACKSON_2 = "org.springframework.http.converter.json.AbstractJackson2HttpMessageConverter";

	private HandlerBodies() {
	}

	public static void check(List<RequestMappingHandlerMapping> mappings, List<HttpMessageConverter<?>> converters) {
		for (RequestMappingHandlerMapping mapping : mappings) {
			mapping.getHandlerMethods().forEach((route, handler) -> {
				Type body = BodyTypes.of(handler);
				if (body != null && BodyTypes.goesToArena(body)) {
					check(handler, body, route.getConsumesCondition().getConsumableMediaTypes(), converters);
				}
			});
		}
	}

	private static void check(HandlerMethod handler, Type body, Set<MediaType> consumed,
			List<HttpMessageConverter<?>> converters) {
		try {
			(consumed.isEmpty() ? Set.of(MediaType.APPLICATION_JSON) : consumed).stream()
				.map((format) -> faultOf(BodySupport.readerOf(converters, body, format), body))
				.filter(Objects::nonNull)
				.findFirst()
				.ifPresent((fault) -> logger.error("Requests to " + handler + " will fail, as its body of type "
						+ body.getTypeName() + " cannot be bound. " + fault));
		}
		catch (RuntimeException | LinkageError ex) {
			logger.warn("Could not check the body of " + handler, ex);
		}
	}

	private static @Nullable String faultOf(@Nullable HttpMessageConverter<?> converter, Type body) {
		if (converter == null) {
			return null;
		}
		for (Class<?> kind = converter.getClass(); kind != null; kind = kind.getSuperclass()) {
			if (kind.getName().equals(JACKSON_2)) {
				return "Its converter uses Jackson 2, which reads the arena's types only with a deserializer of your own."
						+ " Let Jackson 3 convert it (spring-boot-starter-jackson, and"
						+ " spring.http.converters.preferred-json-mapper=jackson), or declare a type on the heap.";
			}
		}
		return BodySupport.HAS_JACKSON ? JacksonBodies.faultOf(converter, body) : null;
	}

}
