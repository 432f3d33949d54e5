<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/examples">
    <file>closed-form.queuescope</file>
    <file>figure-1.queuescope</file>
    <file>figure-2.queuescope</file>
    <file>figure-3.queuescope</file>
    <file>figure-4.queuescope</file>
    <file>figure-5.queuescope</file>
    <file>figure-6.queuescope</file>
    <file>figure-7a.queuescope</file>
    <file>figure-7b.queuescope</file>
    <file>figure-7c.queuescope</file>
    <file>figure-7d.queuescope</file>
    <file>figure-8a.queuescope</file>
    <file>figure-8b.queuescope</file>
    <file>fixed-point.queuescope</file>
    <file>many-proxies.queuescope</file>
    <file>stale-counts.queuescope</file>
    <file>steal-or-share-exponential.queuescope</file>
    <file>steal-or-share-variable.queuescope</file>
    <file>transient.queuescope</file>
    <file>uniform-arrivals.queuescope</file>
  </gresource>
</gresources>
