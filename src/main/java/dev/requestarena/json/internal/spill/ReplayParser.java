package dev.requestarena.json.internal.spill;

import java.util.function.Function;

import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.SerializableString;
import tools.jackson.core.TreeNode;
import tools.jackson.core.sym.PropertyNameMatcher;
import tools.jackson.core.type.ResolvedType;
import tools.jackson.core.type.TypeReference;
import tools.jackson.core.util.JsonParserDelegate;

import dev.requestarena.json.internal.binding.SkippingParser;
import dev.requestarena.json.internal.meter.HeapMeter;

/**
 * Reads a buffer's tokens, and in the place of each {@link Spill} those of its text.
 * Every method that moves on does so through {@link #nextToken()}.
 */
final class ReplayParser extends JsonParserDelegate {

	private final JsonParser tokens;

	private final Function<Spill, JsonParser> opener;

	private boolean inSpill;

	ReplayParser(JsonParser tokens, Function<Spill, JsonParser> opener) {
		super(tokens);
		this.tokens = tokens;
		this.opener = opener;
	}

	@Override
	public @Nullable JsonToken nextToken() {
		JsonToken token = this.delegate.nextToken();
		if (this.inSpill && this.delegate.streamReadContext().inRoot()) {
			leaveSpill();
			return nextToken();
		}
		if (token == JsonToken.VALUE_EMBEDDED_OBJECT && this.tokens.getEmbeddedObject() instanceof Spill spill) {
			this.delegate = this.opener.apply(spill);
			this.inSpill = true;
			this.delegate.nextToken();
			return nextToken();
		}
		return token;
	}

	private void leaveSpill() {
		if (this.inSpill) {
			this.delegate.close();
			this.delegate = this.tokens;
			this.inSpill = false;
		}
	}

	@Override
	public @Nullable JsonToken nextValue() {
		JsonToken token = nextToken();
		return (token == JsonToken.PROPERTY_NAME) ? nextToken() : token;
	}

	@Override
	public @Nullable String nextName() {
		return (nextToken() == JsonToken.PROPERTY_NAME) ? currentName() : null;
	}

	@Override
	public boolean nextName(SerializableString name) {
		return name.getValue().equals(nextName());
	}

	@Override
	public int nextNameMatch(PropertyNameMatcher matcher) {
		nextToken();
		return currentNameMatch(matcher);
	}

	@Override
	public JsonParser skipChildren() {
		SkippingParser.skip(this, HeapMeter.ofThisThread());
		return this;
	}

	@Override
	public <T> T readValueAs(Class<T> type) {
		return objectReadContext().readValue(this, type);
	}

	@Override
	public <T> T readValueAs(TypeReference<T> type) {
		return objectReadContext().readValue(this, type);
	}

	@Override
	@SuppressWarnings("TypeParameterUnusedInFormals")
	public <T> T readValueAs(ResolvedType type) {
		return objectReadContext().readValue(this, type);
	}

	@Override
	@SuppressWarnings("TypeParameterUnusedInFormals")
	public <T extends TreeNode> T readValueAsTree() {
		return objectReadContext().readTree(this);
	}

	@Override
	public void close() {
		leaveSpill();
		super.close();
	}

}
