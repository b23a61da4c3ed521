package dev.requestarena.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.marcnuri.helm.Helm;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;

import static org.assertj.core.api.Assertions.assertThat;

/** The chart, rendered with some values and parsed strictly into Kubernetes objects. */
record Chart(List<HasMetadata> objects) {

	static final Helm HELM = new Helm(Path.of("helm", "request-arena"));

	/** Writes only the fields that a Kubernetes type declares. */
	private static final ObjectMapper DECLARED_FIELDS = new ObjectMapper()
		.setAnnotationIntrospector(new JacksonAnnotationIntrospector() {
			@Override
			public Boolean hasAnyGetter(Annotated member) {
				return false;
			}

			@Override
			public boolean hasIgnoreMarker(AnnotatedMember member) {
				return member.getName().equals("getAdditionalProperties") || super.hasIgnoreMarker(member);
			}
		});

	static Chart render(String values) throws IOException {
		Path file = Files.writeString(Files.createTempFile("values", ".yaml"), values);
		try {
			return parse(HELM.template().withName("tables").withNamespace("data").withValuesFile(file).call());
		}
		finally {
			Files.delete(file);
		}
	}

	/** An unknown field or a value of the wrong type does not survive the round trip. */
	static Chart parse(String manifests) throws IOException {
		LoaderOptions options = new LoaderOptions();
		options.setAllowDuplicateKeys(false);
		List<HasMetadata> objects = new ArrayList<>();
		for (Object document : new Yaml(options).loadAll(manifests)) {
			JsonNode written = DECLARED_FIELDS.valueToTree(document);
			HasMetadata object = new KubernetesSerialization().unmarshal(written.toString());
			assertThat(object).isNotInstanceOf(GenericKubernetesResource.class);
			JsonNode understood = DECLARED_FIELDS.readTree(DECLARED_FIELDS.writeValueAsString(object));
			assertThat(understood).isEqualTo(written);
			objects.add(object);
		}
		return new Chart(objects);
	}

	<T> List<T> all(Class<T> type) {
		return this.objects.stream().filter(type::isInstance).map(type::cast).toList();
	}

	<T> T only(Class<T> type) {
		assertThat(all(type)).hasSize(1);
		return all(type).getFirst();
	}

	Container container() {
		return only(Deployment.class).getSpec().getTemplate().getSpec().getContainers().getFirst();
	}

	Map<String, String> environment() {
		return container().getEnv()
			.stream()
			.collect(Collectors.toMap((each) -> each.getName(), (each) -> each.getValue()));
	}

}
