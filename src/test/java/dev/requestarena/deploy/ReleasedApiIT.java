package dev.requestarena.deploy;

import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

import io.restassured.path.json.JsonPath;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.test.context.FilteredClassLoader;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Compares the library jar with each released one, as a program sees them. Much of the
 * API is inherited from classes that are not public, which japicmp leaves out, as it does
 * the properties.
 */
@EnabledIfSystemProperty(named = ReleasedJars.PROPERTY, matches = ".+", disabledReason = ReleasedJars.ABSENT)
class ReleasedApiIT {

	private static final String ROOT = "dev.requestarena.";

	private final Path current = Path.of("target", "request-arena-" + System.getProperty("project.version") + ".jar");

	@ParameterizedTest
	@MethodSource("dev.requestarena.deploy.ReleasedJars#all")
	void everyTypeKeepsItsSupertypesAndItsMembersInheritedOrNot(Path released) throws Exception {
		Set<String> missing = members(released, ReleasedApiIT::describe);
		assertThat(missing).contains("container.PmrVector: void addLong(long)", "allocator.Store: long getLong(long)",
				"container.PmrHashMap: is a java.util.Map");
		missing.removeAll(members(this.current, ReleasedApiIT::describe));
		assertThat(missing).isEmpty();
	}

	/**
	 * A reference such as {@code vector::addLong} is compiled to the name of the class
	 * that declares the method, if that class is public, even in an internal package.
	 */
	@ParameterizedTest
	@MethodSource("dev.requestarena.deploy.ReleasedJars#all")
	void compiledMethodReferencesStillLink(Path released) throws Exception {
		Set<String> missing = members(released,
				(type) -> Stream.of(type.getMethods())
					.filter((method) -> isApi(method.getDeclaringClass()))
					.map((method) -> reference(method.getDeclaringClass(), method))
					.toList());
		assertThat(missing).isNotEmpty();
		missing.removeAll(members(this.current,
				(type) -> supertypes(type).filter(ReleasedApiIT::isApi)
					.flatMap((owner) -> Stream.of(owner.getMethods()).map((method) -> reference(owner, method)))
					.toList()));
		assertThat(missing).isEmpty();
	}

	@ParameterizedTest
	@MethodSource("dev.requestarena.deploy.ReleasedJars#all")
	void everyPropertyKeepsItsNameTypeAndDefault(Path released) throws IOException {
		assertThat(properties(this.current)).containsAll(properties(released));
		assertThat(properties(released)).contains("arena.request.limit org.springframework.util.unit.DataSize 64MB");
	}

	private static List<String> properties(Path jar) throws IOException {
		try (ZipFile zip = new ZipFile(jar.toFile())) {
			return JsonPath.from(zip.getInputStream(zip.getEntry("META-INF/spring-configuration-metadata.json")))
				.<Map<String, Object>>getList("properties")
				.stream()
				.map((property) -> property.get("name") + " " + property.get("type") + " "
						+ property.get("defaultValue"))
				.toList();
		}
	}

	private static Set<String> members(Path jar, Function<Class<?>, List<String>> description) throws Exception {
		Set<String> members = new TreeSet<>();
		try (ZipFile zip = new ZipFile(jar.toFile());
				var loader = new URLClassLoader(new URL[] { jar.toUri().toURL() }, new FilteredClassLoader(ROOT))) {
			for (ZipEntry entry : Collections.list(zip.entries())) {
				if (entry.getName().endsWith(".class") && !entry.getName().contains("/internal/")) {
					Class<?> type = loader.loadClass(entry.getName().replace(".class", "").replace('/', '.'));
					if (isApi(type)) {
						description.apply(type)
							.forEach((member) -> members.add((type.getName() + ": " + member).replace(ROOT, "")));
					}
				}
			}
		}
		return members;
	}

	private static boolean isApi(Class<?> type) {
		return isVisible(type.getModifiers()) && (type.getEnclosingClass() == null || isApi(type.getEnclosingClass()));
	}

	private static boolean isVisible(int modifiers) {
		return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
	}

	private static List<String> describe(Class<?> type) {
		List<String> members = new ArrayList<>();

		supertypes(type).filter(ReleasedApiIT::isApi).forEach((parent) -> members.add("is a " + parent.getName()));
		for (Method method : type.getMethods()) {
			members.add(signature(method, method.getReturnType().getTypeName() + " " + method.getName()));
		}
		for (Constructor<?> constructor : type.getConstructors()) {
			members.add(signature(constructor, "new"));
		}
		for (Field field : type.getFields()) {
			members.add(field.getType().getTypeName() + " " + field.getName());
		}

		return members;
	}

	/** Returns a type and all that it extends or implements. */
	private static Stream<Class<?>> supertypes(Class<?> type) {
		Stream<Class<?>> parents = Stream.concat(Stream.ofNullable(type.getSuperclass()),
				Stream.of(type.getInterfaces()));
		return Stream.concat(Stream.of(type), parents.flatMap(ReleasedApiIT::supertypes));
	}

	private static String reference(Class<?> owner, Method method) {
		return signature(method,
				method.getReturnType().getTypeName() + " " + owner.getName() + "::" + method.getName());
	}

	private static String signature(Executable member, String name) {
		String checked = Stream.of(member.getExceptionTypes())
			.filter((thrown) -> !RuntimeException.class.isAssignableFrom(thrown))
			.map((thrown) -> " throws " + thrown.getName())
			.collect(Collectors.joining());
		return (Modifier.isStatic(member.getModifiers()) ? "static " : "") + name
				+ Stream.of(member.getParameterTypes())
					.map(Class::getTypeName)
					.collect(Collectors.joining(", ", "(", ")"))
				+ checked;
	}

}
