"""Call processing. The controller runs it for the whole zone, and a site that is cut off runs it for itself.

`processor` joins the procedures, which have a module each and share the objects in `state`.
"""
