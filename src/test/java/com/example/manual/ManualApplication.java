package com.example.manual;

import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.scheduling.annotation.EnableAsync;

/** The application that the manual's examples make up. */
@SpringBootApplication(scanBasePackageClasses = { ReportController.class, PetController.class, ExportController.class,
		PricingController.class, UploadController.class, ImportController.class })
@EnableAsync
class ManualApplication {

}
