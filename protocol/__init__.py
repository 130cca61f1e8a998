"""Bytes and messages: TSBKs, link control, band plans, datagrams and air frames."""
