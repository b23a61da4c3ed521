package dev.requestarena.json.internal.document;

import java.util.ArrayDeque;
import java.util.Deque;

import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.JsonNodeType;

import dev.requestarena.allocator.Allocator;
import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.PmrHashMap;

/**
 * Makes one array of the members that share a name, in the place of the first. A tape
 * cannot be rearranged, so they are linked while a draft is written, which is then copied
 * once.
 */
final class Gathering implements AutoCloseable {

	/** From a member of the draft to the next with its name. */
	private final PmrHashMap<Integer, Integer> links;

	private final Document draft;

	private final Deque<Level> open = new ArrayDeque<>();

	Gathering(Document draft, Allocator<Byte> allocator) {
		this.draft = draft;
		this.links = new PmrHashMap<>(ElementTypes.INT, ElementTypes.INT, allocator);
	}

	void link(int earlier, int later) {
		this.links.put(earlier, later);
	}

	void copyTo(DocumentWriter out) {
		copy(0, out);
		while (!this.open.isEmpty()) {
			Level level = this.open.element();
			if (level.children != null && level.children.hasNext()) {
				child(level.children.next(), level.children.members, out);
			}
			else if (level.repeat != null) {
				int member = level.repeat;
				level.repeat = this.links.get(member);
				copy(this.draft.valueAfter(member), out);
			}
			else {
				this.open.pop();
				out.close(level.children != null && level.children.members);
			}
		}
	}

	private void child(int child, boolean member, DocumentWriter out) {
		if (!member) {
			copy(child, out);
			return;
		}
		out.name(this.draft.nameOf(child));
		int value = this.draft.valueAfter(child);
		Integer second = this.links.get(child);
		if (second == null) {
			copy(value, out);
			return;
		}
		out.openChild(Tag.ARRAY);
		// Jackson adds to a first value that is an array already.
		this.open.push((this.draft.typeOf(value) == JsonNodeType.ARRAY)
				? new Level(this.draft.childrenOf(value), second) : new Level(null, child));
	}

	private void copy(int value, DocumentWriter out) {
		JsonNodeType type = this.draft.typeOf(value);
		if (type == JsonNodeType.OBJECT || type == JsonNodeType.ARRAY) {
			out.openChild((type == JsonNodeType.OBJECT) ? Tag.OBJECT : Tag.ARRAY);
			this.open.push(new Level(this.draft.childrenOf(value), null));
		}
		else {
			out.copyScalar(this.draft, value);
		}
	}

	@Override
	public void close() {
		this.links.close();
	}

	/** What an open array or object still gets: children, and then repeated values. */
	private static final class Level {

		final Document.@Nullable Children children;

		@Nullable Integer repeat;

		Level(Document.@Nullable Children children, @Nullable Integer repeat) {
			this.children = children;
			this.repeat = repeat;
		}

	}

}
