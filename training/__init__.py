"""Fits what the package learns from labelled documents. Nothing here is deployed."""
