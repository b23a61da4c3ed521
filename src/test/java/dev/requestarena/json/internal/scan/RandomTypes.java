package dev.requestarena.json.internal.scan;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;

import static org.assertj.core.api.Assertions.assertThat;

/** Writes and compiles records and beans of random members. */
final class RandomTypes {

	static final List<String> SCALARS = List.of("boolean", "byte", "short", "int", "long", "float", "double", "Boolean",
			"Short", "Integer", "Long", "Float", "Double", "String", "String", "String", "BigDecimal", "UUID",
			"LocalDate", "LocalDateTime", "Instant", "OffsetDateTime", "Colour");

	private static final List<String> RENAMES = List.of("é%d", "a rather long name, number %d", "n%d", "q\\\"%d",
			"😀%d");

	final List<Shape> all = new ArrayList<>();

	private final Random random;

	RandomTypes(long seed, int count) {
		this.random = new Random(seed);
		while (this.all.size() < count) {
			this.all.add(new Shape("T" + this.all.size(), this.random.nextInt(4) == 0, null,
					IntStream.range(0, this.random.nextInt(8)).mapToObj(this::member).toList()));
		}
	}

	private Member member(int number) {
		String field = "someField" + number;
		String name = (this.random.nextInt(4) == 0) ? pick(RENAMES).formatted(number) : field;
		String more = switch (this.random.nextInt(24)) {
			case 0 -> "@JsonAlias(\"alias" + number + "\")";
			case 1 -> "@JsonSetter(nulls = Nulls." + pick(List.of("SKIP", "FAIL", "AS_EMPTY")) + ")";
			case 2 -> "@JsonSetter(contentNulls = Nulls." + pick(List.of("SKIP", "FAIL")) + ")";
			default -> "";
		};
		String own = "@JsonProperty(value = \"" + name + "\", required = " + (this.random.nextInt(10) == 0) + ") ";
		return new Member(field, name.replace("\\", ""), (name.equals(field) ? "" : own) + more, type(true, 2));
	}

	private Shape type(boolean primitive, int depth) {
		int choice = (depth > 0) ? this.random.nextInt(16) : 16;
		if (choice < 4) {
			return new Shape(List.of("List", "List", "Optional", "Map").get(choice), false, type(false, depth - 1),
					null);
		}
		if (choice < 6 && !this.all.isEmpty()) {
			return pick(this.all.subList(0, Math.min(this.all.size(), 12)));
		}
		String scalar = pick(SCALARS);
		return (primitive || Character.isUpperCase(scalar.charAt(0))) ? new Shape(scalar, false, null, null)
				: type(false, 0);
	}

	private <T> T pick(List<T> choices) {
		return choices.get(this.random.nextInt(choices.size()));
	}

	URLClassLoader compile(Path folder) throws IOException {
		Path source = Files.writeString(folder.resolve("Types.java"), """
				import java.math.*;
				import java.time.*;
				import java.util.*;
				import com.fasterxml.jackson.annotation.*;

				enum Colour { RED, @JsonProperty("gr\u00fcn") GREEN, A_COLOUR_WITH_A_LONG_NAME }
				""" + this.all.stream().map(this::declaration).collect(Collectors.joining("\n")));
		assertThat(ToolProvider.getSystemJavaCompiler()
			.run(null, null, null, "-proc:none", "-parameters", "-encoding", "UTF-8", source.toString())).isZero();
		return new URLClassLoader(new URL[] { folder.toUri().toURL() }, getClass().getClassLoader());
	}

	private String declaration(Shape type) {
		String head = (this.random.nextInt(5) == 0)
				? "@JsonIgnoreProperties(value = \"ignored\", ignoreUnknown = " + this.random.nextBoolean() + ") " : "";
		if (!type.bean()) {
			String check = type.name()
					+ " { if (String.valueOf(someField0).contains(\"13\")) throw new IllegalArgumentException(\"unlucky\"); }";
			return head + "record " + type.name() + "(" + type.join("%3$s %2$s %1$s", ", ") + ") {"
					+ ((!type.members().isEmpty() && this.random.nextInt(5) == 0) ? check : "") + "}";
		}
		return head + "class " + type.name() + " {"
				+ type.join(this.random.nextBoolean() ? "%3$s public %2$s %1$s;"
						: "private %2$s %1$s; %3$s public void setS%4$s(%2$s value) { %1$s = value; }", " ")
				+ " public String toString() { return \"(\"" + type.join(" + %1$s + \";\"", "") + "; } }";
	}

	/** A scalar, a wrapper round its content, or a class with members. */
	record Shape(String name, boolean bean, Shape content, List<Member> members) {

		String source() {
			return (this.content == null) ? this.name
					: this.name + (this.name.equals("Map") ? "<String, " : "<") + this.content.source() + ">";
		}

		String join(String form, String separator) {
			return this.members.stream()
				.map((each) -> String.format(form, each.field(), each.type().source(), each.annotations(),
						each.field().substring(1)))
				.collect(Collectors.joining(separator));
		}

	}

	record Member(String field, String name, String annotations, Shape type) {
	}

}
