package dev.requestarena.deploy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import com.marcnuri.helm.LintResult;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.SecurityContext;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.openshift.api.model.monitoring.v1.PrometheusRule;
import io.fabric8.openshift.api.model.monitoring.v1.ServiceMonitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import dev.requestarena.actuate.WatchedApplication;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class ChartTest {

	private static final String EVERYTHING = """
			image: {repository: example.com/tables, tag: "7", pullSecrets: [{name: pull}]}
			cpu: {request: 0.5, limit: 2}
			service: {type: LoadBalancer, port: 8000}
			extraEnv: [{name: LOGGING_LEVEL_ROOT, value: warn}]
			podAnnotations: {note: "1"}
			podLabels: {team: data}
			nodeSelector: {pool: large}
			tolerations: [{key: spot, operator: Exists}]
			affinity: {podAntiAffinity: {requiredDuringSchedulingIgnoredDuringExecution: [{topologyKey: zone}]}}
			topologySpreadConstraints: [{maxSkew: 1, topologyKey: zone, whenUnsatisfiable: ScheduleAnyway}]
			autoscaling: {enabled: true}
			podDisruptionBudget: {enabled: true, maxUnavailable: 25%}
			ingress: {enabled: true, host: "*.example.com", className: edge, tlsSecretName: tls, annotations: {a: b}}
			serviceMonitor: {enabled: true, labels: {release: metrics}}
			alerts: {enabled: true, labels: {release: metrics}}
			""";

	@Test
	void theChartPassesAStrictLint() {
		LintResult result = Chart.HELM.lint().strict().call();
		assertThat(result.isFailed()).as("%s", result.getMessages()).isFalse();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			{}                                                          |
			{shutdown: {delaySeconds: 0}}                               |
			{autoscaling: {enabled: true}}                              | HorizontalPodAutoscaler
			{podDisruptionBudget: {enabled: true}}                      | PodDisruptionBudget
			{ingress: {enabled: true, host: example.com}}               | Ingress
			{serviceMonitor: {enabled: true}}                           | ServiceMonitor
			{serviceMonitor: {enabled: true}, alerts: {enabled: true}}  | ServiceMonitor PrometheusRule
			""")
	void eachOptionAddsItsObjects(String values, String added) throws IOException {
		assertThat(Chart.render(values).objects()).extracting(HasMetadata::getKind)
			.containsExactlyInAnyOrder(("Deployment Service Service " + Objects.toString(added, "")).split(" ", 0));
	}

	@Test
	void allOptionsWorkTogetherAndSelectTheRightPods() throws IOException {
		Chart chart = Chart.render(EVERYTHING);
		Deployment deployment = chart.only(Deployment.class);
		assertThat(chart.objects()).hasSize(8);
		assertThat(chart.container().getImage()).isEqualTo("example.com/tables:7");
		assertThat(deployment.getSpec().getReplicas()).as("left to the autoscaler").isNull();
		assertThat(chart.all(Service.class))
			.allSatisfy((service) -> assertThat(deployment.getSpec().getTemplate().getMetadata().getLabels())
				.containsAllEntriesOf(service.getSpec().getSelector()));
		Map<String, String> scraped = chart.only(ServiceMonitor.class).getSpec().getSelector().getMatchLabels();
		assertThat(chart.all(Service.class))
			.filteredOn((service) -> service.getMetadata().getLabels().entrySet().containsAll(scraped.entrySet()))
			.extracting((service) -> service.getMetadata().getName())
			.containsExactly("tables-request-arena-management");
	}

	@Test
	void neitherTheIngressNorALoadBalancerReachesTheActuator() throws IOException {
		Chart chart = Chart.render(EVERYTHING);
		List<String> exposed = chart.only(Ingress.class)
			.getSpec()
			.getRules()
			.stream()
			.flatMap((rule) -> rule.getHttp().getPaths().stream())
			.map((path) -> path.getBackend().getService().getName())
			.toList();
		assertThat(chart.all(Service.class))
			.filteredOn((service) -> exposed.contains(service.getMetadata().getName())
					|| !service.getSpec().getType().equals("ClusterIP"))
			.flatExtracting((service) -> service.getSpec().getPorts())
			.extracting((port) -> port.getTargetPort().getStrVal())
			.containsExactly("http");
		assertThat(chart.environment()).containsEntry("MANAGEMENT_SERVER_PORT", "8081");
	}

	@Test
	void thePodMeetsTheRestrictedSecurityStandard() throws IOException {
		Chart chart = Chart.render("{}");
		PodSpec pod = chart.only(Deployment.class).getSpec().getTemplate().getSpec();
		SecurityContext container = chart.container().getSecurityContext();
		assertThat(pod.getSecurityContext().getRunAsNonRoot()).isTrue();
		assertThat(pod.getSecurityContext().getSeccompProfile().getType()).isEqualTo("RuntimeDefault");
		assertThat(pod.getVolumes()).allMatch((volume) -> volume.getEmptyDir() != null);
		assertThat(container.getAllowPrivilegeEscalation()).isFalse();
		assertThat(container.getReadOnlyRootFilesystem()).isTrue();
		assertThat(container.getCapabilities().getDrop()).containsExactly("ALL");
	}

	@Test
	void theHeapAndTheArenasFollowTheMemoryLimit() throws IOException {
		Chart chart = Chart.render("{memory: {limitMiB: 2097152}, arena: {totalLimitMiB: 1048576}}");
		assertThat(chart.container().getResources().getLimits()).containsEntry("memory", new Quantity("2097152Mi"));
		assertThat(chart.environment()).containsEntry("ARENA_TOTALLIMIT", "1048576MB");
		assertThat(chart.environment().get("JDK_JAVA_OPTIONS")).startsWith("-Xmx524288m ");
	}

	@Test
	void theHeapGuardComesWithAlertsOnSeriesThatExistBeforeAnyStop() throws IOException {
		String alerts = "serviceMonitor: {enabled: true}\nalerts: {enabled: true}\n";
		for (String off : List.of("", "memory: {heapGuard: null}")) {
			Chart chart = Chart.render(alerts + off);
			assertThat(chart.environment()).doesNotContainKey("ARENA_HEAP_GUARD_ENABLED");
			assertThat(guardSeries(chart)).isEmpty();
		}
		Chart chart = Chart.render(alerts + "memory: {heapGuard: true}");
		assertThat(chart.environment()).containsEntry("ARENA_HEAP_GUARD_ENABLED", "true");
		try (var app = new RunningApplication(WatchedApplication.class, "arena.heap.guard.enabled=true",
				"management.endpoints.web.exposure.include=prometheus")
			.start()) {
			String scrape = app.given().get("/actuator/prometheus").asString();
			assertThat(guardSeries(chart)).hasSize(3)
				.allSatisfy((series) -> assertThat(scrape).containsPattern("(?m)^" + series + "[{ ]"));
		}
	}

	private static List<String> guardSeries(Chart chart) {
		return chart.only(PrometheusRule.class)
			.getSpec()
			.getGroups()
			.getFirst()
			.getRules()
			.stream()
			.flatMap((rule) -> Pattern.compile("arena_guard\\w+").matcher(rule.getExpr().getStrVal()).results())
			.map(MatchResult::group)
			.toList();
	}

	@Test
	void theChartKeepsTheImagesJvmOptionsButForTheHeapsSize() throws IOException {
		Matcher image = Pattern.compile("JDK_JAVA_OPTIONS=\"(.+?)\"").matcher(Files.readString(Path.of("Dockerfile")));
		assertThat(image.find()).isTrue();
		assertThat(Chart.render("{}").environment()).containsEntry("JDK_JAVA_OPTIONS",
				image.group(1).replace("-XX:MaxRAMPercentage=25", "-Xmx256m"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			{}                                | 1024MB    | 1088Mi
			{arena: {spoolLimitMiB: null}}    | 1024MB    | 1088Mi
			{arena: {spoolLimitMiB: 0}}       | 0MB       | 64Mi
			{arena: {spoolLimitMiB: 2000000}} | 2000000MB | 2000064Mi
			""")
	void theScratchVolumeIsOnDiskAndHoldsTheSpool(String values, String spool, String scratch) throws IOException {
		Chart chart = Chart.render(values);
		Volume volume = chart.only(Deployment.class).getSpec().getTemplate().getSpec().getVolumes().getFirst();
		assertThat(chart.environment()).containsEntry("ARENA_SPOOL_LIMIT", spool);
		assertThat(volume.getEmptyDir().getMedium()).isNull();
		assertThat(volume.getEmptyDir().getSizeLimit()).isEqualTo(new Quantity(scratch));
		assertThat(chart.container().getVolumeMounts())
			.anyMatch((mount) -> mount.getName().equals(volume.getName()) && mount.getMountPath().equals("/tmp"));
		assertThat(chart.container().getResources().getRequests()).containsEntry("ephemeral-storage",
				new Quantity(scratch));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			{arena: {spoolLimitMiB: -1}}                          | spoolLimitMiB
			{extraEnv: [{name: ARENA_SPOOL_LIMIT, value: 9GB}]}   | must not set ARENA_SPOOL_LIMIT
			{arena: {totalLimitMiB: 600}}                         | the JVM leaves only 547 MiB
			{memory: {limitMiB: 512, heapMiB: 256}}               | arena.requestLimitMiB is 64
			{memory: {limitMiB: 100}}                             | limitMiB
			{memory: {heapGuard: "no"}}                           | heapGuard
			{memory: {limitMib: 2048}}                            | limitMib
			{ingress: {enabled: true}}                            | ingress.host must be set
			{alerts: {enabled: true}}                             | needs serviceMonitor.enabled
			{autoscaling: {enabled: true, minReplicas: 11}}       | above autoscaling.maxReplicas
			{extraEnv: [{name: MANAGEMENT_SERVER_PORT, value: x}]} | must not set MANAGEMENT_SERVER_PORT
			""")
	void valuesThatDisagreeAreRefusedWithTheCause(String values, String cause) {
		assertThatThrownBy(() -> Chart.render(values)).hasMessageContaining(cause);
	}

	@ParameterizedTest
	@ValueSource(strings = { "{apiVersion: v1, kind: Service, spec: {ports: [{prot: 80}]}}",
			"{apiVersion: v1, kind: Service, spec: {ports: [{port: '80'}]}}", "{apiVersion: v1, kind: Servise}" })
	void theParsingIsStrict(String manifest) {
		assertThatThrownBy(() -> Chart.parse(manifest)).isInstanceOf(AssertionError.class);
	}

}
