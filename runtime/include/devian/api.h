/* Versions, and the macros that the other headers and generated code share. */
#ifndef DEVIAN_API_H
#define DEVIAN_API_H

#define DV_VERSION "0.2.0"

/* Generated code records the schema layout that it was written for. This runtime accepts any from
 * DV_SCHEMA_VERSION_OLDEST to DV_SCHEMA_VERSION. */
#define DV_SCHEMA_VERSION 2
#define DV_SCHEMA_VERSION_OLDEST 1

#if defined(_WIN32) && defined(DV_BUILDING_SHARED)
#define DV_API __declspec(dllexport)
#elif defined(__GNUC__) && defined(DV_BUILDING_SHARED)
#define DV_API __attribute__((visibility("default")))
#else
#define DV_API
#endif

/* A oneof is an anonymous union, which C99 has only as an extension. */
#if defined(__GNUC__)
#define DV_ONEOF __extension__ union
#else
#define DV_ONEOF union
#endif

/* An enum of 32 bits, even where the compiler would choose fewer. */
#if defined(__cplusplus) && __cplusplus >= 201103L
#define DV_ENUM(name) enum name : int32_t
#elif defined(__GNUC__)
#define DV_ENUM(name) enum __attribute__((__mode__(__SI__))) name
#else
#define DV_ENUM(name) enum name
#endif

/* Casts that no warning objects to: of a number or a void pointer, of another pointer, and of
 * constant text that a row's member points at and never changes. */
#ifdef __cplusplus
#define DV_CAST(type, value) static_cast<type>(value)
#define DV_POINTER_CAST(type, pointer) reinterpret_cast<type>(pointer)
#define DV_TEXT_CAST(type, text) reinterpret_cast<type>(const_cast<char *>(text))
#else
#define DV_CAST(type, value) ((type)(value))
#define DV_POINTER_CAST(type, pointer) ((type)(pointer))
#if defined(__GNUC__)
#define DV_TEXT_CAST(type, text) ((type)(uintptr_t)(text))
#else
#define DV_TEXT_CAST(type, text) ((type)(text))
#endif
#endif

/* A function that only reads, and a condition that is usually true. They let a caller's loop keep a
 * look-up's values in registers. */
#if defined(__GNUC__)
#define DV_PURE __attribute__((__pure__))
#define DV_USUALLY(condition) __builtin_expect(condition, 1)
#else
#define DV_PURE
#define DV_USUALLY(condition) (condition)
#endif

#ifdef __cplusplus
#define DV_BEGIN_DECLS extern "C" {
#define DV_END_DECLS }
#else
#define DV_BEGIN_DECLS
#define DV_END_DECLS
#endif

#endif
