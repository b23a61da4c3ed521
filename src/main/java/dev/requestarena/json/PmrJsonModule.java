package dev.requestarena.json;

import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadCapability;
import tools.jackson.core.Version;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.cfg.MapperBuilder;
import tools.jackson.databind.deser.std.StdDeserializer;
import tools.jackson.databind.module.SimpleSerializers;
import tools.jackson.databind.util.TokenBuffer;

import dev.requestarena.allocator.ElementType;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.json.internal.binding.AnySetters;
import dev.requestarena.json.internal.binding.ArenaDeserializers;
import dev.requestarena.json.internal.binding.Filling;
import dev.requestarena.json.internal.binding.SkippingParser;
import dev.requestarena.json.internal.binding.TextSerializer;
import dev.requestarena.json.internal.document.DocumentWriter;
import dev.requestarena.json.internal.document.Repeats;
import dev.requestarena.json.internal.meter.Stretch;
import dev.requestarena.json.internal.spill.MeteredContexts;

/**
 * Lets a Jackson mapper read any container, {@code PmrString} and {@link PmrJson}, and
 * write the last two. In a Spring Boot application it is already registered.
 * <p>
 * What is read takes the allocator in the reader's attribute {@code Allocator.class}, or
 * else the default resource. The module is immutable; any thread may use it, for ever.
 */
public final class PmrJsonModule extends JacksonModule {

	private final Supplier<? extends List<ElementType<?>>> given;

	/**
	 * Creates the module.
	 * @param given element types for classes that {@link ElementTypes#of} cannot derive
	 */
	public PmrJsonModule(ElementType<?>... given) {
		List<ElementType<?>> types = List.of(given);
		this.given = () -> types;
	}

	private PmrJsonModule(Supplier<? extends List<ElementType<?>>> given) {
		this.given = given;
	}

	/**
	 * Creates the module for element types that need the mapper themselves.
	 * @param given is asked whenever the mapper meets a new type of container
	 */
	public static PmrJsonModule lazily(Supplier<? extends List<ElementType<?>>> given) {
		return new PmrJsonModule(Objects.requireNonNull(given, "given"));
	}

	@Override
	public String getModuleName() {
		return PmrJsonModule.class.getName();
	}

	@Override
	public Version version() {
		return Version.unknownVersion();
	}

	@Override
	public void setupModule(SetupContext context) {
		MapperBuilder<?, ?> builder = (MapperBuilder<?, ?>) context.getOwner();
		ArenaDeserializers deserializers = new ArenaDeserializers(this.given, new DocumentDeserializer(builder));
		MeteredContexts.install(builder);
		context.addDeserializers(deserializers);
		AnySetters anySetters = new AnySetters(deserializers);
		context.addDeserializerModifier(anySetters).addValueInstantiators(anySetters);
		context.addSerializers(new SimpleSerializers(List.of(new TextSerializer())));
	}

	private static final class DocumentDeserializer extends StdDeserializer<PmrJson> {

		private final MapperBuilder<?, ?> builder;

		private @Nullable ObjectMapper twin;

		DocumentDeserializer(MapperBuilder<?, ?> builder) {
			super(PmrJson.class);
			this.builder = builder;
		}

		/**
		 * Jackson does not tell a deserializer its mapper, so the same builder makes
		 * another.
		 */
		private synchronized ObjectMapper mapper() {
			if (this.twin == null) {
				this.twin = this.builder.build();
			}
			return this.twin;
		}

		@Override
		public PmrJson deserialize(JsonParser parser, DeserializationContext context) {
			Filling filling = Filling.of(context);
			Repeats repeats = Repeats.of(context.isEnabled(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY),
					context.isEnabled(StreamReadCapability.DUPLICATE_PROPERTIES));
			Stretch stretch = filling.begin(parser);
			PmrJson json = new PmrJson(DocumentWriter.read(SkippingParser.bare(parser), repeats, filling.allocator()),
					this::mapper, 0);
			filling.made(stretch, json::close);
			return json;
		}

		@Override
		public PmrJson getNullValue(DeserializationContext context) {
			// The mapper's own format may not be JSON.
			TokenBuffer tokens = TokenBuffer.forGeneration();
			tokens.writeNull();
			try (JsonParser parser = tokens.asParser()) {
				parser.nextToken();
				return deserialize(parser, context);
			}
		}

		@Override
		public @Nullable Object getAbsentValue(DeserializationContext context) {
			return null;
		}

	}

}
