package dev.requestarena.deploy.programs;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.requestarena.deploy.programs.Job.Memory;

/**
 * Something done with containers. Neither what it reads nor the memory that it needs may
 * depend on the order of a hash table, which differs from run to run.
 *
 * @param special whether all of its jobs are in the sample
 */
record Program(String name, List<Memory> memories, boolean special, Consumer<Run> body) {

	static final Map<String, Program> ALL = Stream.of(GeneralPrograms.all(), SpecialPrograms.all())
		.flatMap(List::stream)
		.collect(Collectors.toMap(Program::name, (program) -> program, (first, second) -> {
			throw new IllegalStateException("Two programs are named " + first.name);
		}, LinkedHashMap::new));

	static Program named(String name) {
		return Objects.requireNonNull(ALL.get(name), name);
	}

	static Program general(String name, Consumer<Run> body) {
		return new Program(name, List.of(Memory.values()), false, body);
	}

	static Program special(String name, Consumer<Run> body) {
		return new Program(name, List.of(Memory.values()), true, body);
	}

}
