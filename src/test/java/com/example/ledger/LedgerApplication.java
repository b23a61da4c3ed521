package com.example.ledger;

import java.io.IOException;
import java.util.List;

import com.zaxxer.hikari.HikariDataSource;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.http.converter.autoconfigure.ServerHttpMessageConvertersCustomizer;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.http.MediaType;
import org.springframework.web.util.ContentCachingRequestWrapper;
import org.springframework.web.util.ContentCachingResponseWrapper;

/**
 * An application with JPA that is careless with its heap in all the usual ways. It knows
 * nothing of the library but for the loops that call {@code HeapGuard}.
 */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@Import({ Queries.class, Bodies.class, Reports.class, Habits.class })
public class LedgerApplication {

	/** The type of the bodies that Jackson 2 reads. */
	public static final String LEGACY_JSON = "application/vnd.legacy+json";

	public static void main(String[] args) {
		SpringApplication.run(LedgerApplication.class, args);
	}

	@Bean(defaultCandidate = false)
	HikariDataSource replica(@Value("${ledger.replica-url}") String url) {
		HikariDataSource replica = new HikariDataSource();
		replica.setJdbcUrl(url);
		replica.setMinimumIdle(0);
		return replica;
	}

	@Bean
	@SuppressWarnings("removal")
	ServerHttpMessageConvertersCustomizer jackson2() {
		var converter = new org.springframework.http.converter.json.MappingJackson2HttpMessageConverter() {
			@Override
			protected boolean canWrite(MediaType type) {
				return false;
			}
		};
		converter.setSupportedMediaTypes(List.of(MediaType.valueOf(LEGACY_JSON)));
		return (builder) -> builder.addCustomConverter(converter);
	}

	@Bean
	FilterRegistrationBean<Filter> trafficLog() {
		FilterRegistrationBean<Filter> registration = new FilterRegistrationBean<>(LedgerApplication::logTraffic);
		registration.addUrlPatterns("/logged/*");
		return registration;
	}

	private static void logTraffic(ServletRequest request, ServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		var in = new ContentCachingRequestWrapper((HttpServletRequest) request, Integer.MAX_VALUE);
		var out = new ContentCachingResponseWrapper((HttpServletResponse) response);
		chain.doFilter(in, out);
		request.getServletContext()
			.log(in.getContentAsByteArray().length + " bytes in, " + out.getContentSize() + " out");
		out.copyBodyToResponse();
	}

}
