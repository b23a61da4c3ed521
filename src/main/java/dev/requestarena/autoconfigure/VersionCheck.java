package dev.requestarena.autoconfigure;

import java.lang.module.ModuleDescriptor.Version;

import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.context.annotation.Lazy;

import dev.requestarena.web.ArenaWebSupport;

/**
 * Says at start-up that Spring Boot is too old. It logs an error and stops nothing, since
 * an application that leaves its bodies to Spring runs well on an older one.
 */
@AutoConfiguration(after = ArenaAutoConfiguration.class)
@ConditionalOnBean(ArenaWebSupport.class)
@Lazy(false)
final class VersionCheck implements InitializingBean {

	/**
	 * The first that brings Jackson 3.1.7. Before 3.1 Jackson cannot stream a string, and
	 * until 3.1.7 that overruns a buffer. CI reads this line, and tests on that version.
	 */
	static final String OLDEST_BOOT = "4.0.9";

	/** The 4.1 line began before that Jackson too. */
	static final String OLDEST_OF_4_1 = "4.1.2";

	@Override
	public void afterPropertiesSet() {
		check(SpringBootVersion.getVersion());
	}

	static void check(@Nullable String boot) {
		if (boot == null) {
			return;
		}
		String oldest = boot.startsWith("4.1.") ? OLDEST_OF_4_1 : OLDEST_BOOT;
		if (Version.parse(boot).compareTo(Version.parse(oldest)) < 0) {
			LogFactory.getLog(ArenaAutoConfiguration.class)
				.error("Request Arena needs Spring Boot " + oldest + " or later, and this application has " + boot
						+ ". JSON bodies that the library reads can fail on its Jackson: with NoSuchMethodError "
						+ "before Jackson 3.1, and on long strings before 3.1.7. Upgrade Spring Boot.");
		}
	}

}
