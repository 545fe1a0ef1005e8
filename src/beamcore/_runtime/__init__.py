"""Between the model and the kernels: conversion, checks, broadcasting, threads and errors."""
