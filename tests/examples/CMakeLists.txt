if(TARGET dungeon_server)
  devian_add_python_test(NAME examples SCRIPT test_dungeon.py
    ENV "DUNGEON=$<TARGET_FILE:dungeon>" "DUNGEON_SERVER=$<TARGET_FILE:dungeon_server>"
        "DUNGEON_BAKED=$<TARGET_FILE:dungeon_baked>"
        "DUNGEON_DATA=$<TARGET_PROPERTY:dungeon_tables,DEVIAN_DATA_DIR>"
        "DUNGEON_SERVER_DATA=$<TARGET_PROPERTY:dungeon_server_tables,DEVIAN_DATA_DIR>")
endif()
