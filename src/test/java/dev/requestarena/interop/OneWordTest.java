package dev.requestarena.interop;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Date;
import java.util.List;
import java.util.stream.Stream;

import com.example.clinic.ClinicApplication;
import com.example.clinic.Patient;
import com.example.clinic.Patients;
import io.restassured.response.Response;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import org.hibernate.Hibernate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.jdbc.core.JdbcTemplate;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.container.PmrVector;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

/** An application gives the same replies after only {@code List} became a container. */
class OneWordTest {

	private static final String PETS = """
			[{"id": 1, "name": "Rex", "birthDate": "2020-02-29", "nickname": null, "photoUrls": ["a:b"],
			  "home": {"street": "1 Long Meadow Lane", "city": "Madison"}, "visits": [{"reason": "itch", "fee": 2.50}]},
			 {"id": 2, "name": "Bella", "nickname": "B", "chip": {"numbers": [1, 2.5, 12345678901, null]}, "zeal": true},
			 {"name": "Żółw", "status": "sold", "visits": null, "photoUrls": null}]""";

	private static final String INVALID = """
			[{"name": "Rex"}, {"name": "", "nickname": "far too long a one", "home": {}},
			 {"name": "Tom", "visits": [{"reason": "itch"}, {"reason": "itch", "fee": -1}]}]""";

	@RegisterExtension
	static final RunningApplication CLINIC = new RunningApplication(ClinicApplication.class,
			"spring.datasource.url=jdbc:h2:mem:clinic", "springdoc.api-docs.enabled=false");

	@Test
	void theTwoControllersDifferInOneWord() throws IOException {
		assertThat(source("VectorController").replace("PmrVector<", "List<").replace("/vector", "/list"))
			.contains("@RequestBody")
			.isEqualToIgnoringWhitespace(source("ListController"));
	}

	private static String source(String name) throws IOException {
		return Files.readString(Path.of("src/test/java/com/example/clinic", name + ".java"))
			.replaceAll("import .*", "")
			.replace(name, "");
	}

	@ParameterizedTest(name = "{0}, {2}")
	@MethodSource
	void theRepliesAreTheSame(String route, String body, int status, String part) {
		Response list = post("/list/" + route, body);
		Response vector = post("/vector/" + route, body);
		assertThat(vector.statusCode()).isEqualTo(list.statusCode()).isEqualTo(status);
		assertThat(vector.asString()).isEqualTo(list.asString()).contains(part);
	}

	static Stream<Arguments> theRepliesAreTheSame() {
		return Stream.of(arguments("shout", PETS, 200, "ŻÓŁW"), arguments("shout", "[]", 200, "[]"),
				arguments("review", PETS, 200, "[\"a:b\",\"/photos/1\"]"), arguments("traces", PETS, 200, "true"),
				arguments("shout", INVALID, 400, "1 home.city NotBlank; 1 name Size; 1 nickname Size; 2 visits[1].fee"),
				arguments("rows", "[{\"z\": 1, \"a\": [{}, null]}, {}]", 200, "{\"columns\":0}"),
				arguments("admit",
						"""
								[{"name": "Rex", "allergies": ["nuts"], "admitted": "2030-01-31T10:00:00Z"}, {"name": "Tom"}]""",
						200, "\"id\":2"));
	}

	private static Response post(String path, String body) {
		CLINIC.bean(Patients.class).deleteAll();
		CLINIC.bean(JdbcTemplate.class).execute("alter table patient alter column id restart with 1");
		return CLINIC.given().contentType("application/json;charset=UTF-8").body(body).post(path);
	}

	@Test
	@SuppressWarnings("JavaUtilDate")
	void anEntityIsStoredOnceItIsLoadedAndRefusedWithTheRemedyUntilThen() {
		Patient rex = new Patient();
		rex.setMother(CLINIC.bean(Patients.class).save(new Patient()));
		rex.setAdmitted(new Date(1234));
		rex.getAllergies().add("nuts");
		Long id = CLINIC.bean(Patients.class).save(rex).getId();
		try (EntityManager entities = CLINIC.bean(EntityManagerFactory.class).createEntityManager();
				var patients = new PmrVector<>(ElementTypes.of(Patient.class))) {
			Patient loaded = entities.find(Patient.class, id);
			assertThatIllegalArgumentException().isThrownBy(() -> patients.add(loaded))
				.withMessageContainingAll("Patient.allergies", "Hibernate.initialize");
			Hibernate.initialize(loaded.getAllergies());
			assertThatIllegalArgumentException().isThrownBy(() -> patients.add(loaded))
				.withMessageContainingAll("Patient.mother", "is a proxy", "Hibernate.unproxy");
			loaded.setMother(Hibernate.unproxy(loaded.getMother(), Patient.class));
			Hibernate.initialize(loaded.getMother().getAllergies());
			patients.add(loaded);
			Patient read = patients.getFirst();
			assertThat(read.getAllergies()).isEqualTo(List.of("nuts"));
			assertThat(read.getAdmitted()).hasSameClassAs(loaded.getAdmitted()).isEqualTo(loaded.getAdmitted());
			assertThat(read.getMother().getId()).isEqualTo(rex.getMother().getId());
		}
		finally {
			CLINIC.bean(Patients.class).deleteById(id);
		}
	}

}
