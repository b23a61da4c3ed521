package dev.requestarena.autoconfigure;

import java.util.StringJoiner;

import dev.requestarena.web.ArenaConfigurationException;

import org.springframework.beans.factory.BeanCreationException;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Shows what is wrong with the arena's settings or wiring, and what to do. */
@Order(Ordered.HIGHEST_PRECEDENCE)
class ArenaFailureAnalyzer extends AbstractFailureAnalyzer<ArenaConfigurationException> {

	@Override
	protected FailureAnalysis analyze(Throwable failure, ArenaConfigurationException cause) {
		String problem = cause.problem();
		if (AllocatorInjectionGuard.REMEDY.equals(cause.remedy())) {
			problem += beansUnderConstruction(failure);
		}
		return new FailureAnalysis(problem, cause.remedy(), cause);
	}

	private static String beansUnderConstruction(Throwable failure) {
		StringJoiner names = new StringJoiner(" -> ", " Beans being created: ", ".").setEmptyValue("");
		for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
			if (cause instanceof BeanCreationException creation && creation.getBeanName() != null) {
				names.add(creation.getBeanName());
			}
		}
		return names.toString();
	}

}
