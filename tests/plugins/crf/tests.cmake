# The mathematics is tested from inside, so the program takes the plugin's objects too.
target_sources(test_plugins_crf PRIVATE $<TARGET_OBJECTS:plugin_crf>)
