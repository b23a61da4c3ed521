apiVersion: v2
name: request-arena
description: Groups and sorts uploaded CSV files, each request in an off-heap arena with a byte budget
type: application
version: 0.1.0
appVersion: 0.1.0
