package dev.requestarena.web.internal.body;

import java.lang.reflect.Type;
import java.util.List;
import java.util.ListIterator;

import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractJacksonHttpMessageConverter;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.json.JacksonJsonHttpMessageConverter;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.exc.InvalidDefinitionException;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.NullNode;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.json.PmrJsonModule;
import dev.requestarena.json.internal.estimate.JsonEstimator;
import dev.requestarena.web.internal.handler.BodyTypes;

/** All that needs Jackson, which an application may not have. */
final class JacksonBodies {

	private JacksonBodies() {
	}

	/**
	 * Adds converters beside the application's own, for JSON and any other of Jackson's
	 * formats.
	 */
	static void install(List<HttpMessageConverter<?>> converters, List<ElementType<?>> given) {
		JsonMapper json = null;
		for (ListIterator<HttpMessageConverter<?>> all = converters.listIterator(); all.hasNext();) {
			if (all.next() instanceof AbstractJacksonHttpMessageConverter<?> own) {
				ObjectMapper mapper = own.getMapper();
				if (mapper.registeredModules().stream().noneMatch(PmrJsonModule.class::isInstance)) {
					mapper = withModuleFirst(mapper, new PmrJsonModule(given.toArray(ElementType<?>[]::new)));
					all.set(new ForArenaTypes(mapper, own));
					all.add(own);
				}
				json = (json == null && own instanceof JacksonJsonHttpMessageConverter) ? (JsonMapper) mapper : json;
			}
		}
		if (json != null) {
			converters.add(new LinesConverter(json));
		}
	}

	/** Returns why a converter could read no body as a type, if that is so. */
	static @Nullable String faultOf(HttpMessageConverter<?> converter, Type type) {
		if (converter instanceof AbstractJacksonHttpMessageConverter<?> own) {
			// A mapper's parser has the context that finds its deserializers.
			try (JsonParser parser = own.getMapper().treeAsTokens(NullNode.getInstance())) {
				if (parser.objectReadContext() instanceof DeserializationContext context) {
					context.findRootValueDeserializer(context.constructType(type));
				}
			}
			catch (InvalidDefinitionException ex) {
				return ex.getOriginalMessage();
			}
		}
		return null;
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
	private static ObjectMapper withModuleFirst(ObjectMapper mapper, JacksonModule module) {
		return mapper.rebuild().removeAllModules().addModule(module).addModules(mapper.registeredModules()).build();
	}

	/**
	 * Stands before the converter of a mapper that was built without the module beans.
	 */
	private static final class ForArenaTypes extends AbstractJacksonHttpMessageConverter<ObjectMapper> {

		private final AbstractJacksonHttpMessageConverter<?> own;

		ForArenaTypes(ObjectMapper mapper, AbstractJacksonHttpMessageConverter<?> own) {
			super(mapper, own.getSupportedMediaTypes().toArray(MediaType[]::new));
			this.own = own;
		}

		@Override
		public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
			return BodyTypes.goesToArena(type.getType()) && this.own.canRead(type, mediaType);
		}

		@Override
		public boolean canWrite(ResolvableType type, Class<?> valueClass, @Nullable MediaType mediaType) {
			return (BodyTypes.goesToArena(valueClass) || BodyTypes.goesToArena(type.getType()))
					&& this.own.canWrite(type, valueClass, mediaType);
		}

		@Override
		public List<MediaType> getSupportedMediaTypes(Class<?> type) {
			return BodyTypes.goesToArena(type) ? this.own.getSupportedMediaTypes(type) : List.of();
		}

	}

}
