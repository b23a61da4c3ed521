package dev.requestarena.web.internal.body;

import java.util.List;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractJacksonHttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.json.JsonMapper;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.json.PmrJsonModule;
import dev.requestarena.json.internal.estimate.JsonEstimator;
import dev.requestarena.web.internal.handler.BodyTypes;

/** All that needs Jackson, which an application may not have. */
final class JacksonBodies {

	private JacksonBodies() {
	}

	/**
	 * Adds the converters for JSON beside the application's own.
	 */
	static void install(List<HttpMessageConverter<?>> converters, List<ElementType<?>> given) {
		for (int i = 0; i < converters.size(); i++) {
			if (converters.get(i) instanceof JacksonJsonHttpMessageConverter own) {
				JsonMapper mapper = own.getMapper();

				if (mapper.registeredModules().stream().noneMatch(PmrJsonModule.class::isInstance)) {
					mapper = withModuleFirst(mapper, new PmrJsonModule(given.toArray(ElementType<?>[]::new)));
					converters.add(i, new ForArenaTypes(mapper));
				}
				converters.add(new LinesConverter(mapper));
				return;
			}
		}
	}

	/** Returns what estimates the results of the application's converter for JSON. */
	static BodyEstimates.@Nullable ForJson estimatorFor(List<HttpMessageConverter<?>> converters) {
		for (HttpMessageConverter<?> converter : converters) {
			if (converter instanceof JacksonJsonHttpMessageConverter own) {
				return new JsonEstimator(own.getMapper())::estimate;
			}
		}
		return null;
	}

	static boolean isJson(Class<?> converter) {
		return AbstractJacksonHttpMessageConverter.class.isAssignableFrom(converter);
	}

	/** A later module wins, so the application's own deserializers stay in charge. */
	private static JsonMapper withModuleFirst(JsonMapper mapper, JacksonModule module) {
		return mapper.rebuild().removeAllModules().addModule(module).addModules(mapper.registeredModules()).build();
	}

	/**
	 * Stands before the converter of a mapper that the application built without its
	 * module beans.
	 */
	private static final class ForArenaTypes extends JacksonJsonHttpMessageConverter {

		ForArenaTypes(JsonMapper mapper) {
			super(mapper);
		}

		@Override
		public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
			return BodyTypes.goesToArena(type.getType()) && super.canRead(type, mediaType);
		}

		@Override
		public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
			return (BodyTypes.goesToArena(valueClass) || BodyTypes.goesToArena(type.getType()))
					&& super.canWrite(type, valueClass, mediaType);
		}

		@Override
		public List<MediaType> getSupportedMediaTypes(Class<?> type) {
			return BodyTypes.goesToArena(type) ? getSupportedMediaTypes() : List.of();
		}

	}

}
