package dev.requestarena;

import java.util.Set;
import java.util.stream.Stream;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

class ArchitectureTest {

	private static final String ROOT = "dev.requestarena.";

	private static final JavaClasses CLASSES = new ClassFileImporter()
		.withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
		.importPackages("dev.requestarena");

	@ParameterizedTest
	@CsvSource(textBlock = """
			memory,    memory
			allocator, memory allocator
			container, memory allocator container
			handle,    memory allocator handle
			""")
	void theAllocatorModelUsesOnlyLowerLevelsAndTheJdk(String name, String allowed) {
		Stream<String> own = Stream.of(allowed.split(" ")).map((level) -> ROOT + level + "..");
		classes().that()
			.resideInAPackage(ROOT + name + "..")
			.should()
			.onlyDependOnClassesThat()
			.resideInAnyPackage(Stream.concat(own, Stream.of("java..", "org.jspecify..")).toArray(String[]::new))
			.check(CLASSES);
	}

	@Test
	void theWebPackageNeedsNeitherActuatorNorTheLevelsAboveIt() {
		noClasses().that()
			.resideInAPackage(ROOT + "web..")
			.should()
			.dependOnClassesThat()
			.resideInAnyPackage(ROOT + "guard..", ROOT + "actuate..", ROOT + "autoconfigure..",
					"org.springframework.boot.actuate..", "org.springframework.boot.health..", "io.micrometer..")
			.check(CLASSES);
	}

	@Test
	void jsonNeedsNoSpringAndTheRestOfTheLibraryCanDoWithoutJackson() {
		classes().that()
			.resideInAPackage(ROOT + "json..")
			.should()
			.onlyDependOnClassesThat()
			.resideInAnyPackage(ROOT + "memory..", ROOT + "allocator..", ROOT + "container..", ROOT + "json..",
					"java..", "com.sun.management", "org.jspecify..", "tools.jackson..",
					"com.fasterxml.jackson.annotation")
			.check(CLASSES);
		noClasses().that()
			.resideOutsideOfPackages(ROOT + "json..", ROOT + "service..")
			.and()
			.haveNameNotMatching(".*\\.(JacksonBodies|LinesConverter|ContainerSchemas).*")
			.should()
			.dependOnClassesThat()
			.resideInAnyPackage("tools.jackson..", "com.fasterxml..")
			.check(CLASSES);
	}

	@Test
	void queriesNeedNoRequestAndOnlyTheyKnowJpa() {
		classes().that()
			.resideInAPackage(ROOT + "jdbc..")
			.should()
			.onlyDependOnClassesThat()
			.resideInAnyPackage(ROOT + "memory..", ROOT + "allocator..", ROOT + "container..", ROOT + "jdbc..",
					"java..", "javax.sql", "org.jspecify..", "org.springframework..", "jakarta.persistence")
			.check(CLASSES);
		noClasses().that()
			.haveNameNotMatching(".*\\.jdbc\\.Hibernate.*")
			.should()
			.dependOnClassesThat()
			.resideInAnyPackage("jakarta.persistence..", "org.springframework.orm..")
			.check(CLASSES);
	}

	@Test
	void packagesHaveNoCycles() {
		slices().matching(ROOT + "(*)..").should().beFreeOfCycles().check(CLASSES);
	}

	@ParameterizedTest
	@CsvSource(textBlock = """
			core,     core
			sequence, core sequence
			table,    core table
			hash,     core table hash
			tree,     core table tree
			""")
	void eachPartOfTheEngineUsesOnlyThoseBelowItAndNoPublicContainer(String name, String allowed) {
		checkPart("container", name, allowed, ROOT + "container..");
	}

	@ParameterizedTest
	@CsvSource(textBlock = """
			budget,    budget
			spool,     budget spool
			admission, budget spool admission
			arena,     budget spool admission arena
			handler,   budget admission arena handler
			request,   budget arena handler request
			async,     arena request async
			refusal,   budget arena handler request refusal
			binding,   budget spool admission arena handler request async refusal binding
			body,      budget spool admission arena handler request body
			handover,  budget arena handover
			client,    arena handover client
			tomcat,    request tomcat
			jetty,     request jetty
			""")
	void eachPartOfTheWebPackageUsesOnlyThoseBelowIt(String name, String allowed) {
		checkPart("web", name, allowed, ROOT + "web.internal..");
	}

	@ParameterizedTest
	@CsvSource(textBlock = """
			system,   system
			lifetime, system lifetime
			""")
	void whatLiesUnderTheResourcesNamesNoneOfThem(String name, String allowed) {
		checkPart("memory", name, allowed, ROOT + "memory..");
	}

	@Test
	void internalPackagesHaveNoCycles() {
		slices().matching(ROOT + "(*).internal.(*)..").should().beFreeOfCycles().check(CLASSES);
	}

	@ParameterizedTest
	@CsvSource({ "org.apache.catalina..,tomcat", "org.apache.coyote..,tomcat", "org.apache.tomcat..,tomcat",
			"org.eclipse.jetty..,jetty" })
	void whatIsParticularToAServerHasOnePlace(String server, String place) {
		noClasses().that()
			.resideInAPackage(ROOT + "web..")
			.and()
			.resideOutsideOfPackage(ROOT + "web.internal." + place)
			.should()
			.dependOnClassesThat()
			.resideInAPackage(server)
			.check(CLASSES);
	}

	@Test
	void theServiceUsesOnlyThePublicApi() {
		noClasses().that()
			.resideInAPackage(ROOT + "service..")
			.should()
			.dependOnClassesThat()
			.resideInAPackage(ROOT + ".internal..")
			.check(CLASSES);
	}

	@Test
	void onlyAutoConfigurationAndTheServiceKnowAutoConfiguration() {
		noClasses().that()
			.resideOutsideOfPackages(ROOT + "autoconfigure..", ROOT + "service..")
			.should()
			.dependOnClassesThat()
			.resideInAPackage(ROOT + "autoconfigure..")
			.check(CLASSES);
	}

	@Test
	void theLibraryKnowsNothingOfTheService() {
		noClasses().that()
			.resideOutsideOfPackage(ROOT + "service..")
			.should()
			.dependOnClassesThat()
			.resideInAnyPackage(ROOT + "service..", "org.springdoc..", "io.swagger..")
			.check(CLASSES);
	}

	@Test
	void theServiceLayerKnowsNothingOfHttp() {
		noClasses().that()
			.resideInAnyPackage(ROOT + "service.csv..", ROOT + "service.table..")
			.should()
			.dependOnClassesThat()
			.resideInAnyPackage(ROOT + "web..", "jakarta.servlet..", "org.springframework.web..",
					"org.springframework.http..")
			.check(CLASSES);
	}

	@Test
	void restrictedCallsStayInOneClass() {
		Set<String> restricted = Set.of("reinterpret", "downcallHandle", "upcallStub", "libraryLookup",
				"withTargetLayout");
		noClasses().that()
			.doNotHaveFullyQualifiedName(ROOT + "memory.internal.system.NativeMemory")
			.should()
			.accessTargetWhere(describe("the method is restricted",
					(access) -> access.getTargetOwner().getPackageName().equals("java.lang.foreign")
							&& restricted.contains(access.getName())))
			.check(CLASSES);
	}

	@Test
	void nothingUsesUnsafeOrAnIncubator() {
		noClasses().should()
			.dependOnClassesThat()
			.resideInAnyPackage("sun..", "jdk.internal..", "jdk.incubator..")
			.check(CLASSES);
	}

	@Test
	void everyPackageIsNullMarked() {
		assertThat(CLASSES.stream().map(JavaClass::getPackage).distinct())
			.allMatch((each) -> each.isAnnotatedWith(NullMarked.class));
	}

	/** Checks that, within some packages, an internal one uses only those allowed. */
	private static void checkPart(String level, String name, String allowed, String within) {
		String parts = ROOT + level + ".internal.";
		noClasses().that()
			.resideInAPackage(parts + name)
			.should()
			.dependOnClassesThat(JavaClass.Predicates.resideInAPackage(within)
				.and(JavaClass.Predicates
					.resideOutsideOfPackages(Stream.of(allowed.split(" ")).map(parts::concat).toArray(String[]::new))))
			.check(CLASSES);
	}

}
