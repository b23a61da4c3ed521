package dev.requestarena.json.internal.spill;

import java.util.ArrayList;
import java.util.List;

import com.fasterxml.jackson.annotation.ObjectIdGenerator;
import com.fasterxml.jackson.annotation.ObjectIdResolver;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.FormatSchema;
import tools.jackson.core.JsonParser;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.json.JsonParserBase;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.InjectableValues;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.cfg.DeserializationContexts;
import tools.jackson.databind.cfg.MapperBuilder;
import tools.jackson.databind.deser.DeserializationContextExt;
import tools.jackson.databind.deser.DeserializerCache;
import tools.jackson.databind.deser.DeserializerFactory;
import tools.jackson.databind.deser.ReadableObjectId;
import tools.jackson.databind.util.TokenBuffer;

import dev.requestarena.json.internal.binding.ObjectIds;
import dev.requestarena.json.internal.binding.SkippingParser;
import dev.requestarena.json.internal.meter.HeapMeter;

/**
 * Makes a mapper's contexts. They act unlike Jackson's own only while one reads a body
 * for which the thread's {@link HeapMeter} has been started.
 */
public final class MeteredContexts extends DeserializationContexts.DefaultImpl {

	private static final long serialVersionUID = 1L;

	private MeteredContexts() {
	}

	private MeteredContexts(TokenStreamFactory streams, DeserializerFactory deserializers, DeserializerCache cache) {
		super(streams, deserializers, cache);
	}

	/** Leaves alone a mapper that has contexts of its own, as XML's has. */
	public static void install(MapperBuilder<?, ?> builder) {
		if (builder.deserializationContexts().getClass() == DeserializationContexts.DefaultImpl.class) {
			builder.deserializationContexts(new MeteredContexts());
		}
	}

	@Override
	public DeserializationContexts forMapper(Object mapper, TokenStreamFactory streams,
			DeserializerFactory deserializers, DeserializerCache cache) {
		return new MeteredContexts(streams, deserializers, cache);
	}

	@Override
	public DeserializationContextExt createContext(DeserializationConfig config, @Nullable FormatSchema schema,
			@Nullable InjectableValues injectables) {
		return new Context(this._streamFactory, this._deserializerFactory, this._cache, config, schema, injectables);
	}

	@SuppressWarnings("unchecked")
	private static final class Context extends DeserializationContextExt implements ObjectIds {

		// There while this reads a metered body of JSON text.
		private HeapMeter.@Nullable Input input;

		/** Each mention of an id whose object had not come yet. */
		private final List<ReadableObjectId> mentions = new ArrayList<>();

		Context(TokenStreamFactory streams, DeserializerFactory deserializers, DeserializerCache cache,
				DeserializationConfig config, @Nullable FormatSchema schema, @Nullable InjectableValues injectables) {
			super(streams, deserializers, cache, config, schema, injectables);
		}

		@Override
		public @Nullable Object readRootValue(JsonParser parser, JavaType type, ValueDeserializer<Object> root,
				@Nullable Object toUpdate) {
			HeapMeter meter = HeapMeter.ofThisThread();
			HeapMeter.Input claimed = meter.claimInput();
			if (claimed == null) {
				return super.readRootValue(parser, type, root, toUpdate);
			}
			this.input = (parser instanceof JsonParserBase) ? claimed : null;
			try {
				return super.readRootValue(new SkippingParser(parser, meter), type, root, toUpdate);
			}
			finally {
				this.input = null;
			}
		}

		@Override
		public TokenBuffer bufferForInputBuffering(JsonParser parser) {
			return (this.input != null) ? new SpillingBuffer(parser, this, this.input)
					: super.bufferForInputBuffering(parser);
		}

		@Override
		public ReadableObjectId findObjectId(Object id, ObjectIdGenerator<?> generator, ObjectIdResolver resolver) {
			int known = (this._objectIds != null) ? this._objectIds.size() : 0;
			ReadableObjectId found = super.findObjectId(id, generator, resolver);
			if (this._objectIds.size() > known || found.hasReferringProperties()) {
				this.mentions.add(found);
			}
			return found;
		}

		@Override
		public int idCount() {
			return this.mentions.size();
		}

		@Override
		public boolean isAnyAwaited(int after) {
			return this.mentions.subList(after, idCount()).stream().anyMatch(ReadableObjectId::hasReferringProperties);
		}

	}

}
