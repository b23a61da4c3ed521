package dev.requestarena.json.internal.discovery;

import java.util.ArrayList;
import java.util.List;

import tools.jackson.core.Version;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.cfg.MapperBuilder;

import dev.requestarena.json.PmrJsonModule;

/**
 * What {@code findAndAddModules()} finds, and so what Spring's converters have where no
 * application configures them: in {@code RestClient.create()} and in MockMvc's
 * {@code standaloneSetup}. It yields to a {@link PmrJsonModule} of the mapper's own,
 * which may have been given element types.
 */
public final class DiscoveredModule extends JacksonModule {

	@Override
	public String getModuleName() {
		return DiscoveredModule.class.getName();
	}

	@Override
	public Version version() {
		return Version.unknownVersion();
	}

	@Override
	public void setupModule(SetupContext context) {
		List<JacksonModule> all = new ArrayList<>();
		((MapperBuilder<?, ?>) context.getOwner()).withModules(all::add);
		if (all.stream().noneMatch(PmrJsonModule.class::isInstance)) {
			new PmrJsonModule().setupModule(context);
		}
		context.addSerializerModifier(new WrongThreadAdvice());
	}

}
